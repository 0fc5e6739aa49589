/* The three timer codings. */
#include "ie/timers.h"

#include "ie/decoder.h"

#define MINUTE 60
#define HOUR 3600

int32_t timer_seconds(unsigned octet)
{
    static const int32_t units[] = {2, MINUTE, 6 * MINUTE, MINUTE, MINUTE, MINUTE, MINUTE};
    return octet >> 5 >= 7 ? DEACTIVATED : units[octet >> 5] * (int32_t)(octet & 0x1F);
}

int32_t timer3_seconds(unsigned octet, bool protected_downlink)
{
    const int32_t units[] = {10 * MINUTE, HOUR, 10 * HOUR, 2, 30, MINUTE, protected_downlink ? 320 * HOUR : HOUR};
    return octet >> 5 >= 7 ? DEACTIVATED : units[octet >> 5] * (int32_t)(octet & 0x1F);
}

label_t timer_label(int32_t seconds)
{
    return seconds == DEACTIVATED ? label_copy("deactivated") : duration_label(seconds * SECOND);
}

enum {
    UNIT,
    COUNT,
    SECONDS
};

static void show_timer(decoder_t *decoder, int32_t seconds)
{
    if (read_field(decoder, UNIT) == ABSENT)
        return;
    read_field(decoder, COUNT);
    if (seconds != DEACTIVATED)
        show_number(decoder, SECONDS, 0, 8, (uint32_t)seconds);
    if (decoder->summary)
        summarise(decoder, "%s", timer_label(seconds).text);
}

static void decode_timer(decoder_t *decoder)
{
    show_timer(decoder, timer_seconds(peek_bits(decoder, 8)));
}

static void decode_timer3(decoder_t *decoder)
{
    show_timer(decoder, timer3_seconds(peek_bits(decoder, 8), decoder->direction == DOWNLINK && decoder->is_protected));
}

#define TIMER(in_clause, decoder, ...)                                                                                 \
    {                                                                                                                  \
        .clause = (in_clause), .min_length = 1, .max_length = 1, .decode = (decoder),                                  \
        .fields = (const field_t[]){                                                                                   \
            [UNIT] = NUMBER(3, "unit", "Unit", .quiet = true, __VA_ARGS__),                                            \
            [COUNT] = NUMBER(5, "count", "Count", .quiet = true),                                                      \
            [SECONDS] = NUMBER(0, NULL, "Duration", COUNTS("second")),                                                 \
            END_OF_FIELDS,                                                                                             \
        },                                                                                                             \
    }

const coding_t timer_coding =
    TIMER("10.5.7.3", decode_timer, VALUES({0, "2 seconds"}, {1, "1 minute"}, {2, "6 minutes"}, {7, "Deactivated"}),
          .otherwise = "Read as 1 minute");

const coding_t timer3_coding =
    TIMER("10.5.7.4a", decode_timer3,
          VALUES({0, "10 minutes"}, {1, "1 hour"}, {2, "10 hours"}, {3, "2 seconds"}, {4, "30 seconds"},
                 {5, "1 minute"}, {6, "320 hours in a protected Accept, else 1 hour"}, {7, "Deactivated"}));
