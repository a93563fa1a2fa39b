/* Walker's INPUT. */

/*= after_minus */
static int after_minus;

/*= input_from_stream */
static long input_from_stream(void)
{
    long value = 0;
    int key;
    while (!isdigit(key = next_key())) {
        after_minus = key == '-';
    }
    for (; isdigit(key); key = next_key()) {
        value = add_digit(value, key);
    }
    value = checked(after_minus ? -value : value);
    after_minus = key == '-';
    return value;
}
