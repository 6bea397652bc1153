/* What spreadsheets and wrong encodings do to cells. */
#pragma once

#include "text/text.h"

/* A quick sieve that lets all sound text through but a little. What it stops,
 * sql/rules/damage.sql judges. */
bool text_may_be_damaged(const char *text);

/* Whether an id has become a number such as 1.23457E+17. */
bool id_has_lost_digits(const char *id);

/* 007 for ="007", which keeps a spreadsheet from reading it as a number. */
struct span id_unwrapped(struct span id);

/* 1 for 1.0, as a column of numbers with a gap in it is often written. */
struct span id_without_fraction(struct span id);
