/* Toy's INPUT. */

/*= input_line */
static void input_line(long count)
{
    const char *text = "?";
    do {
        prompt(text);
        read_numbers(0);
        text = "\\?";
    } while (typed.count < count);
}
