/* Runs a fuzz target for a fixed while without libFuzzer: on the files given, and on seeded
 * mutations of them and of the dictionary's words. usage: TARGET DICTIONARY SAMPLE... */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"

enum {
    ROUNDS = 1500,
    MOST_PIECES = 400,
    MOST_BYTES = 1 << 14
};

static uint64_t state = 1;
static struct buffer pieces[MOST_PIECES];
static size_t piece_count;

static size_t below(size_t limit)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(state >> 33) % limit;
}

/* Each line is a word in quotes, with "\"", "\\" and "\xNN". */
static void read_words(FILE *file)
{
    for (char line[1000]; piece_count < MOST_PIECES && fgets(line, sizeof line, file);
         piece_count++) {
        for (const char *c = line + 1; *c && *c != '"'; c++) {
            c += *c == '\\';
            bool is_hex = *c == 'x' && c[-1] == '\\' && c[1] && c[2];
            buffer_add_char(&pieces[piece_count],
                            (char)(is_hex ? strtol((char[]){c[1], c[2], 0}, NULL, 16) : *c));
            c += is_hex ? 2 : 0;
        }
    }
}

static void mutate(struct buffer *input, size_t words)
{
    AUTO(buffer_free) struct buffer out = {0};
    size_t at = below(input->size + 1);
    size_t dropped = below(3) ? 0 : below(input->size - at + 1) % 20;
    buffer_add(&out, buffer_text(input), at);
    const struct buffer *word = &pieces[below(words)];
    if (below(2)) {
        buffer_add(&out, buffer_text(word), word->size);
    } else {
        /* In place, so that a binary file's offsets still hold. */
        buffer_add_char(&out, (char)below(256));
        dropped = at < input->size;
    }
    buffer_add(&out, buffer_text(input) + at + dropped, input->size - at - dropped);
    buffer_free(input);
    *input = out;
    out = (struct buffer){0};
}

int main(int count, char **arguments)
{
    size_t words = 0;
    for (int i = 1; i < count && piece_count < MOST_PIECES; i++) {
        FILE *file = fopen(arguments[i], "re");
        if (!file)
            return EXIT_FAILURE;
        if (i == 1) {
            read_words(file);
            words = piece_count;
        } else {
            struct buffer *sample = &pieces[piece_count++];
            buffer_cut(sample, fread(buffer_reserve(sample, MOST_BYTES), 1, MOST_BYTES, file));
        }
        fclose(file);
    }
    for (size_t round = 0; words && round < ROUNDS; round++) {
        AUTO(buffer_free) struct buffer input = {0};
        const struct buffer *start =
            &pieces[below(2) ? below(words) : piece_count - 1 - below(piece_count - words + 1)];
        buffer_add(&input, buffer_text(start), start->size);
        for (size_t changes = below(8); changes; changes--)
            mutate(&input, words);
        LLVMFuzzerTestOneInput((const uint8_t *)buffer_text(&input), input.size);
    }
    return words ? EXIT_SUCCESS : EXIT_FAILURE;
}
