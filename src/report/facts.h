/* Puts how a file was read, which table/reading.c records as JSON, into words. */
#pragma once

typedef void fact_visitor(void *context, const char *label, const char *text);

void facts_each(const char *json, fact_visitor *visit, void *context);
