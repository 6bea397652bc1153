/* Reads a text file as UTF-8, a chunk at a time. It borrows its file descriptor. */
#pragma once

#include "format/encoding.h"
#include "format/reader.h"

struct decoder;

/* Detects the encoding, and notes it in `reader`, whose progress it then keeps current. */
struct decoder *decoder_open(struct reader *reader, int fd, const char *given, struct error *error);
void decoder_rewind(struct decoder *decoder);

/* Gives the next chunk, valid until the next call. A byte that means nothing in the encoding comes
 * through as 0xff, which is not UTF-8, so that its row alone is rejected. */
enum step decoder_next(struct decoder *decoder, struct span *chunk, struct error *error);

void decoder_close(struct decoder **decoder);
