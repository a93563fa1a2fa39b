/* Level I's floating point in integer arithmetic, so that every C compiler gives the same bits. A
 * number is a `long` with 8 bits of exponent above 23 of fraction, all negated for a negative
 * number, so two numbers compare as plain integers. */

/*= question */
/* Where the running INPUT restarts after a faulty answer. */
#include <setjmp.h>
static jmp_buf question;

/*= is_answering */
static int is_answering;

/*= complain */
/* Raises a fault, or if an INPUT answer caused it, prints it and asks again. */
static void complain(const char *headline, const char *cause)
{
    if (is_answering) {
        is_answering = 0;
        puts(headline);
        longjmp(question, 1);
    }
    fail(headline, cause);
}

/*= exponent_of */
#define exponent_of(value) (labs(value) >> 23)

/*= digits_of */
#define digits_of(value) ((unsigned long)(labs(value) & 0x7fffffL) | 0x800000UL)

/*= chopped */
/* The value digits * 2^(exponent - 152), truncated toward zero. */
static long chopped(int is_negative, unsigned long digits, long exponent)
{
    if (digits == 0) {
        return 0;
    }
    for (; digits >= 0x1000000UL; digits >>= 1) {
        exponent++;
    }
    for (; digits < 0x800000UL; digits <<= 1) {
        exponent--;
    }
    if (exponent > 255) {
        complain(TOO_LARGE);
    }
    exponent = exponent < 1 ? 0 : exponent << 23 | (long)(digits & 0x7fffffUL);
    return is_negative ? -exponent : exponent;
}

/*= real_of */
static long real_of(long value)
{
    return chopped(value < 0, (unsigned long)labs(value), 152);
}

/*= real_truth */
static long real_truth(int holds)
{
    return holds ? REAL_ONE : 0;
}

/*= whole */
static long whole(long value)
{
    long places = 152 - exponent_of(value), size;
    if (places < 9) {
        complain(NOT_WHOLE);
    }
    if (places >= 24) {
        return value < 0 ? -1 : 0;
    }
    size = (long)(digits_of(value) >> (int)places);
    return value >= 0 ? size : (unsigned long)size << (int)places == digits_of(value) ? -size : -size - 1;
}

/*= real_add */
static long real_add(long left, long right)
{
    long larger = labs(left) >= labs(right) ? left : right, smaller = larger == left ? right : left;
    long lost = exponent_of(larger) - exponent_of(smaller);
    unsigned long part;
    if (smaller == 0 || lost >= 24) {
        return larger;
    }
    part = digits_of(smaller) >> (int)lost;
    part = (larger < 0) == (smaller < 0) ? digits_of(larger) + part : digits_of(larger) - part;
    return chopped(larger < 0, part, exponent_of(larger));
}

/*= real_subtract */
static long real_subtract(long left, long right)
{
    return real_add(left, -right);
}

/*= real_multiply */
/* Multiplies in 12-bit halves, since a `long` may have only 32 bits. */
static long real_multiply(long left, long right)
{
    unsigned long a = digits_of(left), b = digits_of(right), middle;
    if (left == 0 || right == 0) {
        return 0;
    }
    middle = (a >> 12) * (b & 0xfffUL) + (a & 0xfffUL) * (b >> 12) + ((a & 0xfffUL) * (b & 0xfffUL) >> 12);
    middle = 2 * (a >> 12) * (b >> 12) + (middle >> 11);
    return chopped((left < 0) != (right < 0), middle, exponent_of(left) + exponent_of(right) - 129);
}

/*= real_divide */
static long real_divide(long left, long right)
{
    unsigned long rest = digits_of(left), divisor = digits_of(right), quotient = 0;
    int bytes;
    if (left == 0) {
        return 0;
    }
    if (right == 0) {
        complain(DIVIDED_BY_ZERO);
    }
    for (bytes = 0; bytes < 4; bytes++) {
        quotient = quotient << 8 | rest / divisor;
        rest = rest % divisor << 8;
    }
    return chopped((left < 0) != (right < 0), quotient, exponent_of(left) - exponent_of(right) + 128);
}

/*= print_real */
static void print_real(long value)
{
    char text[32], *end = text;
    long size = labs(value), tenth = real_divide(REAL_ONE, REAL_TEN);
    unsigned long digits, unit;
    int places = 0, before;
    if (value == 0) {
        print_text(" 0 ");
        return;
    }
    for (; size < tenth; places--) {
        size = real_multiply(size, REAL_TEN);
    }
    for (; size >= REAL_ONE; places++) {
        size = real_divide(size, REAL_TEN);
    }
    digits = digits_of(size) >> (int)(128 - exponent_of(size));
    digits = ((((digits >> 12) * 78125UL + ((digits & 0xfffUL) * 78125UL >> 12)) >> 5) + 5) / 10;
    if (digits == 1000000UL) {
        digits /= 10;
        places++;
    }
    before = places >= 0 && places <= 6 ? places : 1;
    *end++ = value < 0 ? '-' : ' ';
    for (unit = 100000UL; before > 0 || digits != 0; digits %= unit, unit /= 10) {
        if (before-- == 0) {
            *end++ = '.';
        }
        *end++ = (char)('0' + digits / unit);
    }
    if (places < 0 || places > 6) {
        end += sprintf(end, "E%c%02d", places < 0 ? '-' : '+', abs(places - 1));
    }
    *end++ = ' ';
    print_field(text, (size_t)(end - text));
}

/*= read_real */
/* Parses the number at `*text`, such as 12 or .5, and advances `*text` past it. */
static long read_real(const char **text)
{
    const char *rest = *text, *after_sign;
    unsigned long digits = 0;
    long value, tens = 0, exponent = 0;
    int in_fraction = 0, is_full = 0;
    for (; isdigit((unsigned char)*rest) || (*rest == '.' && !in_fraction); rest++) {
        if (*rest == '.') {
            in_fraction = 1;
        } else if (is_full || digits * 10 + (unsigned long)(*rest - '0') >= 0x1000000UL) {
            is_full = 1;
            tens += !in_fraction;
        } else {
            digits = digits * 10 + (unsigned long)(*rest - '0');
            tens -= in_fraction;
        }
    }
    if (toupper((unsigned char)*rest) == 'E') {
        after_sign = rest + 1 + (rest[1] == '+' || rest[1] == '-');
        if (isdigit((unsigned char)*after_sign)) {
            int is_negative = rest[1] == '-';
            for (rest = after_sign; isdigit((unsigned char)*rest); rest++) {
                exponent = add_digit(exponent, *rest);
            }
            if (exponent > 127) {
                complain(TOO_LARGE);
            }
            tens += is_negative ? -exponent : exponent;
        }
    }
    for (value = chopped(0, digits, 152); tens != 0; tens += tens < 0 ? 1 : -1) {
        value = tens < 0 ? real_divide(value, REAL_TEN) : real_multiply(value, REAL_TEN);
    }
    *text = rest;
    return value;
}
