/* MINOL's memory array, its strings and its IN. */

/*= cell */
/* A row is allocated on first use, so that a small machine needs only the rows used. */
QUICK unsigned char *cell(long high, long low)
{
    static unsigned char *rows[256];
    if (rows[(int)high] == NULL && (rows[(int)high] = calloc(256, 1)) == NULL) {
        fail(NO_MEMORY);
    }
    return rows[(int)high] + (int)low;
}

/*= zero_variables */
static void zero_variables(void)
{
    static long *const variables[] = {ALL_VARIABLES};
    size_t i;
    for (i = 0; i < sizeof variables / sizeof *variables; i++) {
        *variables[i] = 0;
    }
}

/*= print_string */
static void print_string(long high, long low)
{
    long at;
    for (at = high * 256 + low; at < 65536L && *cell(at >> 8, at & 255) != 255; at++) {
        int code = *cell(at >> 8, at & 255) & 0x7f;
        if (code == 13 || (code >= 32 && code < 127)) {
            putchar(code == 13 ? '\n' : code);
        }
    }
}

/*= reply */
static const unsigned char *reply(int keeps_blanks)
{
    static unsigned char text[LINE_WIDTH + 1];
    size_t length = 0;
    int key, is_quoted = 0;
    prompt("? ");
    while ((key = next_key()) != '\n') {
        is_quoted ^= key == 34;
        if (key != ' ' || is_quoted || keeps_blanks) {
            if (length == LINE_WIDTH) {
                fail(LONG_LINE);
            }
            text[length++] = (unsigned char)key;
        }
    }
    text[length] = '\0';
    return text;
}

/*= input_byte */
static long input_byte(void)
{
    const unsigned char *text = reply(0);
    long value = 0;
    if (!isdigit(*text)) {
        return *text != '\0' ? *text : 13;
    }
    for (; isdigit(*text); text++) {
        value = value % 100 * 10 + (*text - '0');
    }
    return value % 256;
}

/*= input_string */
static void input_string(long high, long low)
{
    const unsigned char *text = reply(low != 0);
    long at;
    for (at = high * 256 + low; at < 65536L; at++) {
        *cell(at >> 8, at & 255) = *text != '\0' ? *text : 255;
        if (*text++ == '\0') {
            break;
        }
    }
}
