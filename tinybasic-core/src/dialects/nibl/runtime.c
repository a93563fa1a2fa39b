/* NIBL's functions, its loops, its memory, and its INPUT, which takes expressions. */

/*= bits_in_both */
QUICK long bits_in_both(long left, long right)
{
    return left & right;
}

/*= bits_in_either */
QUICK long bits_in_either(long left, long right)
{
    return left | right;
}

/*= modulus */
QUICK long modulus(long left, long right)
{
    return labs(left) - labs(divide(left, right) * right);
}

/*= random_between */
static long random_between(long low, long high)
{
    unsigned y = (unsigned)(seed * 9 + 7) & 0xff, x = (unsigned)(seed >> 8) & 0xff;
    unsigned long count = ((seed >> 16) + 1) & 0xff;
    y = (y >> 1 | y << 7) & 0xff;
    x = count == 0 ? x : (x * 9 + 7) & 0xff;
    seed = count << 16 | (unsigned long)x << 8 | y;
    return wrapped(low + modulus((long)((~x & 0x7f) << 8 | y), wrapped(high - low + 1)));
}

/*= status_flags */
static long status_flags;

/*= next */
QUICK long next(long *variable, long subscript)
{
    if (open_loops == 0) {
        fail(NO_LOOP);
    }
    if (named_loops[open_loops - 1].variable != variable || subscript != 0) {
        fail(WRONG_COUNTER);
    }
    *variable = wrapped(*variable + named_loops[open_loops - 1].step);
    return repeat_loop(*variable);
}

/*= dos */
static struct { long bodies[8]; int count; } dos;

/*= open_do */
QUICK long *open_do(void)
{
    if (dos.count == 8) {
        fail(NO_ROOM_FOR_DO);
    }
    return &dos.bodies[dos.count++];
}

/*= until */
QUICK long until(long value)
{
    if (dos.count == 0) {
        fail(NO_DO);
    }
    dos.count -= value != 0;
    return value != 0 ? 0 : dos.bodies[dos.count - 1];
}

/*= top */
static long top(void)
{
    return 0x1120 + TEXT_BYTES + 2;
}

/*= ram */
/* The addresses from #1000 to #7FFF. */
static unsigned char ram[0x7000];
/* The first address after the program text, once `ram` has been initialised. */
static long first_spare = 0x8000L;

/*= ram_at */
static unsigned char *ram_at(long address)
{
    static const unsigned char text[] = {TEXT_IMAGE};
    unsigned start;
    if (first_spare != top()) {
        first_spare = top();
        memcpy(&ram[0x120], text, sizeof text);
        for (start = 0x1002; start < sizeof ram; start += 0x1000) {
            ram[start] = ram[start + 1] = 255;
        }
    }
    return &ram[(unsigned)address - 0x1000];
}

/*= variable_at */
/* The variable that is mapped at this address, or NULL. */
static long *variable_at(long address)
{
    static long *const variables[] = {ALL_VARIABLES};
    return address >= 0x101c && address < 0x1050 ? variables[(int)(address - 0x101c) / 2] : NULL;
}

/*= fetch */
static long fetch(long address)
{
    const long *variable = variable_at(address = wrapped(address));
    if (variable != NULL) {
        return low_byte((long)((unsigned long)*variable >> (int)(address % 2 * 8)));
    }
    if (address < 0x1003) {
        return address < 0x1000 ? 0 : low_byte((long)(seed >> (int)(address % 4 * 8)));
    }
    return *ram_at(address);
}

/*= store_byte */
static unsigned long with_byte(unsigned long bits, long index, long byte)
{
    return (bits & ~(0xffUL << (int)index * 8)) | (unsigned long)low_byte(byte) << (int)index * 8;
}

static void store_byte(long address, long value)
{
    long *variable = variable_at(address = wrapped(address));
    if (variable != NULL) {
        *variable = wrapped((long)(with_byte((unsigned long)*variable, address % 2, value) & 0xffffUL));
    } else if (address >= 0x1120 && address < top() && *ram_at(address) != low_byte(value)) {
        fail("CANNOT STORE", "only the interpreter can run a program that changes its own text");
    } else if (address >= 0x1003) {
        *ram_at(address) = (unsigned char)value;
    } else if (address >= 0x1000) {
        seed = with_byte(seed, address % 4, value);
    }
}

/*= fetch_for */
QUICK long fetch_for(long routine, long address)
{
    (void)routine;
    return address >= first_spare ? ram[(unsigned)address - 0x1000] : fetch(address);
}

/*= store_for */
QUICK void store_for(long routine, long address, long value)
{
    (void)routine;
    if (address >= first_spare) {
        ram[(unsigned)address - 0x1000] = (unsigned char)value;
    } else {
        store_byte(address, value);
    }
}

/*= select_page */
static void select_page(long page)
{
    page = low_byte(page) & 7;
    if (page > 1 && *ram_at(page * 0x1000 + 2) < 128) {
        fail("CANNOT RUN", "only the interpreter can run a program in another page");
    }
    if (page > 1) {
        exit(flush());
    }
}

/*= string_length */
static long string_length(long address)
{
    long length = 0;
    while (length < 4096 && fetch(address + length) != 13) {
        length++;
    }
    return length;
}

/*= print_string */
static void print_string(long address)
{
    long length = string_length(address), i;
    for (i = 0; i < length; i++) {
        putchar((int)fetch(address + i) & 0x7f);
    }
}

/*= store_text */
/* Stores text up to `end`, which is stored as a carriage return. Non-ASCII becomes `?`. */
static void store_text(long address, const char *text, char end)
{
    for (; *text != end && *text != '\0'; text++) {
        if ((*text & 0xc0) != 0x80) {
            store_byte(address++, (*text & 0x80) != 0 ? '?' : *text);
        }
    }
    if (*text == end) {
        store_byte(address, 13);
    }
}

/*= assign_string */
static void assign_string(long to, long from)
{
    long length, i;
    if (given_text != NULL) {
        store_text(to, given_text + 1, 34);
        given_text = NULL;
        return;
    }
    length = string_length(from);
    for (i = 0; i < length; i++) {
        /* In the order that reads each byte before it is overwritten. */
        long at = to > from ? length - 1 - i : i;
        store_byte(to + at, fetch(from + at));
    }
    store_byte(to + length, 13);
}

/*= read_line */
static void read_line(void)
{
    static char text[LINE_WIDTH + 1];
    size_t length = 0;
    int key;
    prompt("? ");
    while ((key = next_key()) != '\n') {
        if (key == '_' || key == 8) {
            length -= length > 0;
        } else if (key == 21) {
            length = 0;
        } else if (length < LINE_WIDTH) {
            text[length++] = (char)key;
        }
    }
    text[length] = '\0';
    answer_line = text;
}

/*= input_string */
static void input_string(long address)
{
    read_line();
    store_text(address, answer_line, '\0');
}

/*= needs_comma */
static int needs_comma;

/*= read_answers */
static void read_answers(void)
{
    read_line();
    needs_comma = 0;
}

/*= next_answer */
static void expect(const char *sign)
{
    if (!eat_word(sign)) {
        fail(NO_VALUE);
    }
}

static long typed_value(void);

static long typed_call(long (*function)(long, long))
{
    long left, right;
    expect("(");
    left = typed_value();
    expect(",");
    right = typed_value();
    expect(")");
    return function(left, right);
}

static long typed_number(int base)
{
    static const char digits[] = "0123456789ABCDEF";
    const char *start = answer_line += strspn(answer_line, " "), *digit;
    long value = 0;
    for (; (digit = memchr(digits, toupper((unsigned char)*answer_line), (size_t)base)) != NULL; answer_line++) {
        value = value * base + (digit - digits);
        if (base == 10 && value > 32767L) {
            fail(HUGE_NUMBER);
        }
        value &= 0xffffL;
    }
    if (answer_line == start) {
        fail(NO_VALUE);
    }
    return wrapped(value);
}

static long typed_operand(void)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    long value;
    if (eat_word("(")) {
        value = typed_value();
        expect(")");
        return value;
    }
    if (isalpha((unsigned char)answer_line[0]) && !isalpha((unsigned char)answer_line[1])) {
        value = strchr(letters, toupper((unsigned char)*answer_line++)) - letters;
        return *variable_at(0x101c + 2 * value);
    }
    return eat_word("#") ? typed_number(16)
        : eat_word("@") ? fetch(typed_operand())
        : eat_word("NOT") ? ~typed_operand()
        : eat_word("TOP") ? top()
        : eat_word("PAGE") ? 1
        : eat_word("STAT") ? 32 + status_flags
        : eat_word("MOD") ? typed_call(modulus)
        : eat_word("RND") ? typed_call(random_between)
        : typed_number(10);
}

static long typed_term(void)
{
    long value = typed_operand();
    for (;;) {
        if (eat_word("*")) {
            value = wrapped(value * typed_operand());
        } else if (eat_word("/")) {
            value = wrapped(divide(value, typed_operand()));
        } else if (eat_word("AND")) {
            value &= typed_operand();
        } else {
            return value;
        }
    }
}

static long typed_sum(void)
{
    long value = eat_word("-") ? wrapped(-typed_term()) : (eat_word("+"), typed_term());
    for (;;) {
        if (eat_word("+")) {
            value = wrapped(value + typed_term());
        } else if (eat_word("-")) {
            value = wrapped(value - typed_term());
        } else if (eat_word("OR")) {
            value |= typed_term();
        } else {
            return value;
        }
    }
}

static long typed_value(void)
{
    long left = typed_sum();
    if (eat_word("<")) {
        return eat_word(">") ? left != typed_sum() : eat_word("=") ? left <= typed_sum() : left < typed_sum();
    }
    if (eat_word(">")) {
        return eat_word("=") ? left >= typed_sum() : left > typed_sum();
    }
    return eat_word("=") ? left == typed_sum() : left;
}

static long next_answer(void)
{
    if (needs_comma && !eat_word(",")) {
        fail(NO_COMMA);
    }
    needs_comma = 1;
    return typed_value();
}
