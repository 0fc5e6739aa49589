/* What is measured of each link's capture, for the summary. */
#pragma once

#include "facts/procedure.h"

typedef struct quality quality_t;

quality_t *quality_new(void);
void quality_free(quality_t *quality);
void quality_take_procedure(quality_t *quality, const procedure_t *procedure);
/* Adds the links of the file that ends. */
void quality_end_batch(quality_t *quality);
/* A line for each flaw. The caller frees the array, which owns them. */
GPtrArray *quality_lines(const quality_t *quality);
/* How many of those are about clocks. They come before those about links. */
unsigned quality_corrections(const quality_t *quality);
