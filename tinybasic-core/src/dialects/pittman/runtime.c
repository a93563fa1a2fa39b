/* Pittman's RND, and his INPUT, which takes expressions. */

/*= step_seed */
static long step_seed(void)
{
    seed = (seed * 2345 + 6789) & 0xffffUL;
    return wrapped((long)seed);
}

/*= reduce_seed */
static long reduce_seed(long stepped, long range)
{
    if (range == 0) {
        fail(BAD_RANGE);
    }
    return labs(stepped % range);
}

/*= input_expression */
/* The unread rest of the last input line, in capitals and without blanks. */
static const char *waiting = "";

static int eat(const char *text)
{
    int found = strncmp(waiting, text, strlen(text)) == 0;
    waiting += found ? strlen(text) : 0;
    return found;
}

static long typed_sum(void);

static long typed_group(void)
{
    long value = typed_sum();
    if (!eat(")")) {
        fail(NO_CLOSING_PARENTHESIS);
    }
    return value;
}

static long typed_operand(void)
{
    static long *const variables[] = {ALL_VARIABLES};
    long value = 0;
    if (eat("RND")) {
        value = step_seed();
        if (!eat("(")) {
            fail(NO_OPENING_PARENTHESIS);
        }
        return reduce_seed(value, typed_group());
    }
    if (eat("USR")) {
        fail(NO_USR);
    }
    if (eat("(")) {
        return typed_group();
    }
    if (*waiting >= 'A' && *waiting <= 'Z') {
        return *variables[*waiting++ - 'A'];
    }
    if (!isdigit((unsigned char)*waiting)) {
        fail(NO_VALUE);
    }
    while (isdigit((unsigned char)*waiting)) {
        value = add_digit(value, *waiting++);
    }
    return wrapped(value);
}

static long typed_term(void)
{
    long value = typed_operand();
    while (*waiting == '*' || *waiting == '/') {
        int multiplies = *waiting++ == '*';
        long right = typed_operand();
        value = wrapped(multiplies ? value * right : divide(value, right));
    }
    return value;
}

static long typed_sum(void)
{
    long value = *waiting == '+' || *waiting == '-' ? 0 : typed_term();
    while (*waiting == '+' || *waiting == '-') {
        int adds = *waiting++ == '+';
        long right = typed_term();
        value = wrapped(adds ? value + right : value - right);
    }
    return value;
}

static long input_expression(void)
{
    static char text[LINE_WIDTH + 1];
    while (*waiting == '\0') {
        int key, length = 0, kept = 0, cut = 0, i;
        prompt("? ");
        while ((key = next_key()) != '\n') {
            if (key == 0x18 || (key == '_' && length == 0)) {
                length = cut = 0;
                break;
            } else if (key == '_') {
                length--;
            } else if (key == 0 || key == 0x13 || key == 0x7f) {
                continue;
            } else if (length < LINE_WIDTH) {
                text[length++] = (char)toupper(key);
            } else {
                cut |= key != ' ';
            }
        }
        if (cut) {
            fprintf(stderr, "warning: a typed line keeps only %d characters, so this one was cut\n", LINE_WIDTH);
        }
        for (i = 0; i < length; i++) {
            if (text[i] != ' ') {
                text[kept++] = text[i];
            }
        }
        text[kept] = '\0';
        waiting = text;
    }
    eat(",");
    return typed_sum();
}
