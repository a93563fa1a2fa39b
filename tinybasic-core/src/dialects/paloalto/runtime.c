/* Palo Alto's array, its loops, and its INPUT, which takes an expression. */

/*= cell */
/* A small machine allocates the array 128 elements at a time, so it needs only what is used. */
QUICK short *cell(long subscript)
{
#if INT_MAX > 32767
    static short cells[MEMORY_BYTES / 2 + 1];
#else
    static short *pages[128];
    short **page;
#endif
    if (subscript < 0) {
        fail(BAD_SUBSCRIPT);
    }
    if (subscript > free_bytes() / 2) {
        fail(NO_MEMORY);
    }
    #if INT_MAX > 32767
    return &cells[subscript];
#else
    page = &pages[(int)subscript >> 7];
    if (*page == NULL && (*page = calloc(128, sizeof **page)) == NULL) {
        fail(NO_MEMORY);
    }
    return *page + ((int)subscript & 127);
#endif
}

/*= random_up_to */
static long random_up_to(long range)
{
    if (range <= 0) {
        fail(BAD_RANGE);
    }
    seed = (seed * 1664525UL + 1013904223UL) & 0xffffffffUL;
    return (long)(seed >> 16) % range + 1;
}

/*= next */
static long next(long *variable, long subscript)
{
    long value = variable != NULL ? *variable : *cell(subscript);
    if (!is_innermost(variable, subscript) && (open_loops = find_loop(variable, subscript)) == 0) {
        fail(NO_LOOP);
    }
    if (!advance(&value, named_loops[open_loops - 1].step)) {
        open_loops--;
        return 0;
    }
    if (variable != NULL) {
        *variable = value;
    } else {
        *cell(subscript) = (short)value;
    }
    return repeat_loop(value);
}

/*= answer */
static long answer;

/*= read_answer */
/* The message for the first fault in an INPUT answer. Once set, nothing more is evaluated. */
static const char *complaint;

static long complain(const char *word)
{
    complaint = complaint != NULL ? complaint : word;
    return 0;
}

static long bounded(long value, long lowest)
{
    return value < lowest || value > 32767L ? complain("HOW?") : value;
}

/* Consumes a keyword, or an abbreviation of it such as R. for RND. */
static int eat_short(const char *word)
{
    const char *rest = answer_line += strspn(answer_line, " ");
    while (*word != '\0' && toupper((unsigned char)*rest) == toupper((unsigned char)*word)) {
        word++;
        rest++;
    }
    if (*word != '\0' && *rest != '.') {
        return 0;
    }
    answer_line = rest + (*rest == '.');
    return 1;
}

static long typed_value(void);

static long typed_group(void)
{
    static int nesting;
    long value;
    if (!eat_word("(")) {
        return complain("WHAT?");
    }
    if (nesting == NESTING) {
        return complain("SORRY");
    }
    nesting++;
    value = typed_value();
    nesting--;
    return eat_word(")") ? value : complain("WHAT?");
}

static long typed_operand(void)
{
    static long *const variables[] = {ALL_VARIABLES};
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const char *letter;
    long value = 0;
    if (eat_short("RND")) {
        value = typed_group();
        return value < 1 || complaint != NULL ? complain("HOW?") : random_up_to(value);
    }
    if (eat_short("ABS")) {
        return bounded(labs(typed_group()), 0);
    }
    if (eat_short("SIZE")) {
        return free_bytes();
    }
    if (eat_word("@")) {
        value = typed_group();
        return value < 0 ? complain("HOW?") : value > free_bytes() / 2 ? complain("SORRY") : *cell(value);
    }
    if (*answer_line != '\0' && (letter = strchr(letters, toupper((unsigned char)*answer_line))) != NULL) {
        answer_line++;
        return *variables[letter - letters];
    }
    if (!isdigit((unsigned char)*answer_line)) {
        return typed_group();
    }
    while (isdigit((unsigned char)*answer_line)) {
        value = add_digit(value, *answer_line++);
    }
    return bounded(value, 0);
}

static long typed_term(void)
{
    long value = typed_operand(), right;
    for (;;) {
        if (eat_word("*")) {
            value = bounded(value * typed_operand(), -32767L);
        } else if (eat_word("/")) {
            right = typed_operand();
            value = right == 0 ? complain("HOW?") : bounded(value / right, -32767L);
        } else {
            return value;
        }
    }
}

static long typed_sum(void)
{
    long value = 0, sign = eat_word("-") ? -1 : (eat_word("+"), 1);
    for (; sign != 0; sign = eat_word("-") ? -1 : eat_word("+")) {
        value = bounded(value + sign * typed_term(), -32768L);
    }
    return value;
}

static long typed_value(void)
{
    long left = typed_sum();
    return eat_short(">=") ? left >= typed_sum()
        : eat_short("#") ? left != typed_sum()
        : eat_short(">") ? left > typed_sum()
        : eat_short("=") ? left == typed_sum()
        : eat_short("<=") ? left <= typed_sum()
        : eat_short("<") ? left < typed_sum()
        : left;
}

static int read_answer(void)
{
    static char text[256];
    size_t length = 0;
    int key;
    prompt(":");
    while ((key = next_key()) != '\n') {
        if (length < sizeof text - 1) {
            text[length++] = (char)key;
        }
    }
    text[length] = '\0';
    answer_line = text;
    complaint = NULL;
    answer = typed_value();
    if (complaint != NULL) {
        puts(complaint);
    }
    return complaint == NULL;
}
