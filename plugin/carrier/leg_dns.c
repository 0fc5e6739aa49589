/* An SGSN's search for the node that serves an old routing area, or for an MME (TS 23.003 annex C and 19.4.2). */
#include "carrier/leg_readers.h"

/* RFC 1035 4.1.1 */
#define HEADER_LENGTH 12
#define FLAGS_AT 2
#define ANSWER_COUNT_AT 6
#define RESPONSE 0x8000
#define TRUNCATED 0x0200
#define RCODE 0xF
#define NAME_ERROR 3
#define TYPE_A 1
#define TYPE_AAAA 28
/* RFC 2308 7.1 */
#define FAILURE_CACHED_FOR 300
/* Where no SOA record says. */
#define DENIAL_CACHED_FOR 3600

static int64_t hex_after(const char *name, const char *prefix)
{
    for (const char *label = name; label; label = strchr(label, '.') ? strchr(label, '.') + 1 : NULL) {
        if (g_ascii_strncasecmp(label, prefix, strlen(prefix)) != 0 || !g_ascii_isxdigit(label[strlen(prefix)]))
            continue;
        char *end = NULL;
        uint64_t value = g_ascii_strtoull(label + strlen(prefix), &end, 16);
        if (*end == '.' && value <= UINT16_MAX)
            return (int64_t)value;
    }
    return ABSENT;
}

/* Releases differ in how they write the MCC and the MNC, so only the LAC and the RAC are read. A GUTI maps its MME
 * group and code to those two. */
static rai_t area_in(const char *name)
{
    int64_t lac = MAX(hex_after(name, "lac"), hex_after(name, "mmegi"));
    int64_t rac = MAX(hex_after(name, "rac"), hex_after(name, "mmec"));
    bool is_area = lac != ABSENT && rac != ABSENT && rac <= UINT8_MAX && hex_after(name, "mcc") != ABSENT;
    return is_area ? rai_make(0, (unsigned)lac, (unsigned)rac) : 0;
}

static uint32_t name_digest(const char *name)
{
    uint32_t digest = DIGEST_START;
    for (; *name; name++)
        digest = digest_add(digest, &(char){g_ascii_tolower(*name)}, 1);
    return digest | 1;
}

static bool is_of_core_network(const char *name)
{
    const char *last = strrchr(name, '.');
    return last && (g_ascii_strcasecmp(last, ".gprs") == 0 || g_ascii_strcasecmp(last, ".org") == 0) &&
           hex_after(name, "mcc") != ABSENT;
}

/* Returns whether one of the records is an address. A denial lasts as long as its SOA record says (RFC 2308). */
static bool read_records(const layer_t *layer, lookup_t *lookup)
{
    bool has_address = false;
    unsigned targets = 0;
    int64_t ttl = 0;
    FOR_EACH_HIT (hit, layer) {
        if (hit->id == WATCH_DNS_RECORD_TYPE)
            has_address |= hit_number(hit) == TYPE_A || hit_number(hit) == TYPE_AAAA;
        else if (hit->id == WATCH_DNS_TTL)
            ttl = hit_number(hit);
        else if (hit->id == WATCH_DNS_NEGATIVE_TTL)
            lookup->cached_for = (uint32_t)MIN(ttl, hit_number(hit));
        else if (hit->id == WATCH_DNS_TARGET && targets < MOST_TARGETS)
            lookup->targets[targets++] = name_digest(hit_string(hit));
    }
    return has_address;
}

static void read_response(const layer_t *layer, tvbuff_t *header, leg_message_t *message)
{
    unsigned flags = tvb_get_ntohs(header, FLAGS_AT);
    unsigned code = flags & RCODE;
    bool is_empty = tvb_get_ntohs(header, ANSWER_COUNT_AT) == 0;
    message->lookup.cached_for = code == 0 || code == NAME_ERROR ? DENIAL_CACHED_FOR : FAILURE_CACHED_FOR;
    bool has_address = read_records(layer, &message->lookup);
    if (is_empty && flags & TRUNCATED) { /* RFC 2181 9 */
        message->refusal = refusal_make(REFUSAL_DNS_TRUNCATED, ABSENT);
        message->lookup.cached_for = 0;
    } else if (code || (is_empty && layer_number(layer, WATCH_DNS_TYPE) != TYPE_AAAA)) {
        message->refusal = refusal_make(REFUSAL_DNS, code);
    } else {
        message->lookup.is_inconclusive = is_empty || (!has_address && message->lookup.targets[0]);
    }
}

leg_message_t *leg_read_dns(const leg_source_t *source)
{
    const hit_t *name = layer_find(source->layer, WATCH_DNS_NAME);
    tvbuff_t *header = hit_octets(name, -HEADER_LENGTH, HEADER_LENGTH);
    rai_t area = header ? area_in(hit_string(name)) : 0;
    if (!area && !(header && is_of_core_network(hit_string(name))))
        return NULL;
    bool responds = tvb_get_ntohs(header, FLAGS_AT) & RESPONSE;
    leg_message_t *message = leg_begin(source, VIA_DNS, responds ? STEP_LOOKUP_RESPONSE : STEP_LOOKUP);
    message->dialogue = (dialogue_t){tvb_get_ntohs(header, 0), tvb_get_ntohs(header, 0)};
    message->rai = area;
    message->lookup.name = name_digest(hit_string(name));
    if (responds)
        read_response(source->layer, header, message);
    return message;
}
