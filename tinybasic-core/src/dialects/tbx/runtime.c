/* TBX's count of its memory, and its IN. */

/*= array_bytes */
static long array_bytes;

/*= dim_in_memory */
static void dim_in_memory(struct array *it, long rank, long rows, long columns)
{
    if (rows >= 0 && columns >= 0) {
        array_bytes += 2 * rows * (rank == 2 ? columns : 1) + 2;
        if (array_bytes > MEMORY_BYTES - TEXT_BYTES) {
            fail(NO_MEMORY);
        }
    }
    dim(it, rank, rows, columns);
}

/*= print_size */
static void print_size(void)
{
    printf("%ld %ld", TEXT_BYTES + array_bytes, MEMORY_BYTES - TEXT_BYTES - array_bytes);
    print_newline();
}

/*= input_word */
static long input_word(void)
{
    long value = 0;
    int key, negative;
    prompt("? ");
    do {
        key = next_key();
    } while (key == ' ' || key == '\n');
    negative = key == '-';
    for (key = negative ? next_key() : key; isdigit(key); key = next_key()) {
        value = add_digit(value, key);
    }
    while (key != ' ' && key != '\n') {
        key = next_key();
    }
    if (value > 65535L) {
        fail(OVERFLOWED);
    }
    return wrapped(negative ? -value : value);
}
