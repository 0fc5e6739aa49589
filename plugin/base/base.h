/* Small types that every step shares. */
#pragma once

#include "base/compat.h"

#define FOR_EACH(type, item, array) for (const type *item = (array); item < (array) + G_N_ELEMENTS(array); item++)

#define ABSENT (-1)

/* An NSAPI has four bits. A set of them is a mask in which bit n is NSAPI n. */
#define NSAPI_COUNT 16

/* Nanoseconds: a capture time, or the span between two. */
typedef int64_t nanos_t;
#define SECOND INT64_C(1000000000)
#define MILLISECOND INT64_C(1000000)
/* About the year 2106. Sums and differences of times then stay within 64 bits. */
#define LATEST_TIME (INT64_C(0xFFFFFFFF) * SECOND)

typedef enum {
    ACCESS_UNKNOWN,
    ACCESS_GB,
    ACCESS_IU
} access_t;

typedef enum {
    UPLINK,
    DOWNLINK,
    DIRECTION_UNKNOWN
} direction_t;

/* How far the layer below vouches for where a message ends. */
typedef enum {
    LENGTH_PROVEN, /* by the LLC FCS or an ASN.1 length */
    LENGTH_STATED, /* bare octets */
    LENGTH_LOGGED  /* a modem's log, which may pad a message with stale octets */
} length_trust_t;

/* Releases of TS 24.008, in order. From Release 4 on, the value is the release number. */
typedef enum {
    RELEASE_97 = 1,
    RELEASE_99 = 3,
    RELEASE_4 = 4,
    RELEASE_6 = 6,
    RELEASE_8 = 8,
    RELEASE_10 = 10,
    RELEASE_11 = 11,
    RELEASE_15 = 15
} release_t;

extern int proto_gmm_rau;

/* FNV-1a. */
#define DIGEST_START UINT32_C(2166136261)

static inline uint32_t digest_add(uint32_t digest, const void *data, size_t length)
{
    for (size_t i = 0; i < length; i++) // NOLINTNEXTLINE(clang-analyzer-core.*): it cannot follow words read as octets
        digest = (digest ^ ((const uint8_t *)data)[i]) * UINT32_C(16777619);
    return digest;
}

static inline uint32_t digest_tvb(tvbuff_t *tvb, int offset, int length)
{
    return length > 0 ? digest_add(DIGEST_START, tvb_get_ptr(tvb, offset, length), (size_t)length) : DIGEST_START;
}

static inline void stable_sort(void *items, size_t count, size_t size, GCompareDataFunc compare)
{
#if GLIB_CHECK_VERSION(2, 82, 0)
    g_sort_array(items, count, size, compare, NULL);
#else
    g_qsort_with_data(items, (int)count, size, compare, NULL);
#endif
}

static inline nanos_t stamp_of(const nstime_t *time)
{
    return CLAMP((int64_t)time->secs, 0, LATEST_TIME / SECOND) * SECOND + time->nsecs;
}

static inline nstime_t nanos_to_nstime(nanos_t nanos)
{
    return (nstime_t){.secs = (time_t)(nanos / SECOND), .nsecs = (int)(nanos % SECOND)};
}
