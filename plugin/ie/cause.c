/* GMM cause (10.5.5.14). */
#include "ie/decoder.h"
#include "spec/causes.h"

static void decode_cause(decoder_t *decoder)
{
    int64_t cause = read_field(decoder, 0);
    if (cause != ABSENT && decoder->summary)
        summarise(decoder, "%s", cause_label((unsigned)cause).text);
}

const coding_t cause_coding = {
    .clause = "10.5.5.14",
    .min_length = 1,
    .max_length = 1,
    .fields = (const field_t[]){NUMBER(8, NULL, .values = cause_names, .otherwise = UNASSIGNED_CAUSE, .quiet = true),
                                END_OF_FIELDS},
    .decode = decode_cause,
};
