#include "base/settings.h"

/* Keeps every product of a timer, a count and a percentage within 64 bits. */
#define LONGEST_TIMER 100000000

/* Timer defaults: 11.2.2. */
settings_t settings = {
    .release = RELEASE_LENIENT,
    .judge_timers = true,
    .t3330 = 15,
    .t3350 = 6,
    .t3311 = 15,
    .t3302 = 12 * 60,
    .t3312 = 54 * 60,
    .t3314 = 44,
    .forget_after = 6 * 3600,
    .tolerance = 10,
    .duplicate_window = 500,
};

typedef struct {
    const char *name, *title, *help;
    unsigned *value;
} number_setting_t;

static const number_setting_t numbers[] = {
    {"t3330", "T3330 (s)", "How long the MS waits for an answer to a Request", &settings.t3330},
    {"t3350", "T3350 (s)", "How long the network waits for a Complete", &settings.t3350},
    {"t3311", "T3311 (s)", "How long the MS waits after a failed attempt", &settings.t3311},
    {"t3302", "Default T3302 (s)", "How long the MS waits after five failed attempts, unless the network says",
     &settings.t3302},
    {"t3312", "Default T3312 (s)", "The periodic timer of an MS that has been given no valid one", &settings.t3312},
    {"t3314", "Default READY timer (s)", "The READY timer where none was negotiated", &settings.t3314},
    {"tolerance", "Timer tolerance (%)", "How far a timer may run short or long without a finding",
     &settings.tolerance},
    {"duplicate_window", "Duplicate window (ms)",
     "Equal messages this close in time are one message captured twice. 0 turns the test off",
     &settings.duplicate_window},
    {"forget_after", "Forget a subscriber after (s)", "In a stream, how long a subscriber may be silent",
     &settings.forget_after},
};

void settings_register(module_t *module)
{
    static const enum_val_t releases[] = {
        {"lenient", "Most lenient release", RELEASE_LENIENT},
        {"r99", "Release 1999, strictly", RELEASE_99},
        {"r15", "Release 15, strictly", RELEASE_15},
        {NULL, NULL, 0},
    };
    prefs_register_enum_preference(module, "release", "Judge by",
                                   "The release of TS 24.008 that decides where they differ", &settings.release,
                                   releases, false);
    prefs_register_bool_preference(module, "judge_timers", "Judge timers",
                                   "Turn this off where the frames' times are not the times of sending",
                                   &settings.judge_timers);
    prefs_register_bool_preference(module, "stream", "Report and forget settled procedures",
                                   "For a report of tshark on a long stream, in a single pass", &settings.stream);
    prefs_register_bool_preference(module, "skip_user_data", "Leave user data undissected",
                                   "Much faster on Gb and GTP-U, and the updates are judged the same",
                                   &settings.skip_user_data);
    prefs_register_bool_preference(module, "skip_gb", "Leave Gb's messages undissected too",
                                   "With the above, for a report whose filter needs no other protocol's fields",
                                   &settings.skip_gb);
    prefs_register_bool_preference(module, "skip_lower_layers",
                                   "Leave the layers below other signalling undissected too",
                                   "For the same use. Wireshark gets only RANAP, GTP and the like, and no others' SCTP",
                                   &settings.skip_lower_layers);
    prefs_register_string_preference(module, "gaps", "Gaps in the capture",
                                     "Times that the capture lacks, as FROM-TO,FROM-TO in seconds since 1970",
                                     &settings.gaps);
    prefs_register_filename_preference(module, "names_file", "Table of names",
                                       "Names for addresses, point codes, global titles, areas, cells and TACs",
                                       &settings.names_file, false);
    prefs_register_string_preference(module, "time_zone", "Time zone of the summary",
                                     "Such as Europe/Berlin, +01:00 or local. Records stay in UTC",
                                     &settings.time_zone);
    prefs_register_string_preference(module, "select", "Procedures for the reports",
                                     "Terms such as failed,imsi=DIGITS,procedure=N,frame=N,from=SECONDS,to=SECONDS",
                                     &settings.select);
    FOR_EACH (number_setting_t, number, numbers)
        prefs_register_uint_preference(module, number->name, number->title, number->help, 10, number->value);
}

static nanos_t scaled(int64_t seconds, int64_t percent)
{
    return MIN(seconds, LONGEST_TIMER) * percent * (SECOND / 100);
}

nanos_t earliest_expiry(int64_t seconds)
{
    return scaled(seconds, 100 - MIN(settings.tolerance, 100));
}

nanos_t latest_expiry(int64_t seconds)
{
    return scaled(seconds, 100 + MIN(settings.tolerance, 100));
}
