#include "carrier/node_news.h"

#include "carrier/bssgp.h"
#include "carrier/carrier.h"
#include "carrier/leg_readers.h"

#define NETWORK_MANAGEMENT 2 /* the message class, in M3UA and in SUA */
#define GTP_ECHO_REQUEST 1
#define GTP_ECHO_RESPONSE 2
#define DIAMETER_CAPABILITIES 257
#define DIAMETER_DISCONNECT_PEER 282

typedef struct {
    int64_t type;
    trouble_t trouble;
} row_t;

/* A table ends with a type of 0. Returns how many it has added. */
static unsigned add_by_type(node_news_t *news, const row_t *rows, int64_t type, int64_t subject, int64_t detail)
{
    while (rows->type && rows->type != type)
        rows++;
    *news = (node_news_t){rows->trouble, (int32_t)subject, (int32_t)detail};
    return rows->type != 0;
}

/* RFC 4666; RFC 3868 has the same. */
static unsigned read_destinations(const layer_t *layer, node_news_t *news)
{
    static const row_t rows[] = {
        {1, TROUBLE_UNAVAILABLE}, {2, TROUBLE_NONE}, {4, TROUBLE_CONGESTED}, {5, TROUBLE_UNAVAILABLE}, {0}};
    tvbuff_t *header = layer_find(layer, WATCH_AFFECTED_POINT_CODE) ? hit_octets(layer->hits, 0, 4) : NULL;
    unsigned count = 0;
    FOR_EACH_HIT (hit, layer)
        if (header && tvb_get_uint8(header, 2) == NETWORK_MANAGEMENT && hit->id == WATCH_AFFECTED_POINT_CODE &&
            count < MOST_NEWS)
            count += add_by_type(news + count, rows, tvb_get_uint8(header, 3), hit_number(hit), ABSENT);
    return count;
}

/* ITU-T Q.713 */
static unsigned read_subsystem(const layer_t *layer, node_news_t *news)
{
    static const row_t rows[] = {{1, TROUBLE_NONE}, {2, TROUBLE_PROHIBITED}, {6, TROUBLE_CONGESTED}, {0}};
    return add_by_type(news, rows, layer_number(layer, WATCH_SUBSYSTEM_NEWS),
                       layer_number(layer, WATCH_SUBSYSTEM_POINT_CODE), layer_number(layer, WATCH_SUBSYSTEM));
}

static unsigned read_gtp(const layer_t *layer, node_news_t *news)
{
    static const row_t rows[] = {{GTP_ECHO_REQUEST, TROUBLE_NO_ECHO}, {GTP_ECHO_RESPONSE, TROUBLE_NONE}, {0}};
    unsigned count = add_by_type(news, rows, layer_number(layer, WATCH_GTP_TYPE), ABSENT, ABSENT);
    if (layer_find(layer, WATCH_GTP_RESTARTS))
        news[count++] = (node_news_t){TROUBLE_RESTART, (int32_t)layer_number(layer, WATCH_GTP_RESTARTS), ABSENT};
    return count;
}

bool node_news_has_diameter_command(int64_t command)
{
    return command == DIAMETER_DISCONNECT_PEER || command == DIAMETER_CAPABILITIES;
}

static unsigned read_diameter(const layer_t *layer, node_news_t *news)
{
    static const row_t rows[] = {
        {DIAMETER_DISCONNECT_PEER, TROUBLE_DISCONNECT}, {DIAMETER_CAPABILITIES, TROUBLE_NONE}, {0}};
    int64_t command = layer_number(layer, WATCH_DIAMETER_COMMAND);
    bool asks = MAX(layer_number(layer, WATCH_DIAMETER_FLAGS), 0) & DIAMETER_REQUEST;
    return asks == (command == DIAMETER_DISCONNECT_PEER) ? add_by_type(news, rows, command, ABSENT, ABSENT) : 0;
}

static unsigned read_ranap(const layer_t *layer, node_news_t *news)
{
    static const row_t rows[] = {{RANAP_RESET, TROUBLE_RANAP_RESET},
                                 {RANAP_RESET_RESOURCE, TROUBLE_RESET_RESOURCE},
                                 {RANAP_OVERLOAD, TROUBLE_OVERLOAD},
                                 {0}};
    return layer_number(layer, WATCH_RANAP_CHOICE) == RANAP_INITIATING
               ? add_by_type(news, rows, layer_number(layer, WATCH_RANAP_PROCEDURE), ABSENT, ABSENT)
               : 0;
}

/* TS 48.016 */
static unsigned read_ns(const layer_t *layer, node_news_t *news)
{
    static const row_t rows[] = {{0x02, TROUBLE_NS_RESET}, {0x04, TROUBLE_NS_BLOCK}, {0x08, TROUBLE_NS_STATUS}, {0}};
    const field_info *ns = layer->hits->info;
    return hit_has_octets(layer->hits, 0, 1)
               ? add_by_type(news, rows, tvb_get_uint8(ns->ds_tvb, ns->start), ABSENT, ABSENT)
               : 0;
}

unsigned node_news_read(const layer_t *layer, node_news_t news[MOST_NEWS])
{
    static unsigned (*const readers[WATCH_COUNT])(const layer_t *, node_news_t *) = {
        [LAYER_M3UA] = read_destinations, [LAYER_SUA] = read_destinations,
        [LAYER_SCCP] = read_subsystem,    [LAYER_GTP] = read_gtp,
        [LAYER_GTPV2] = read_gtp,         [LAYER_DIAMETER] = read_diameter,
        [LAYER_RANAP] = read_ranap,       [LAYER_NS] = read_ns};
    return readers[layer->hits->id] ? readers[layer->hits->id](layer, news) : 0;
}

/* TS 48.018 11.3.26 */
node_news_t node_news_of_bssgp(tvbuff_t *tvb)
{
    static const row_t rows[] = {
        {0x20, TROUBLE_BVC_BLOCK}, {0x22, TROUBLE_BVC_RESET}, {0x41, TROUBLE_BSSGP_STATUS}, {0}};
    node_news_t news = {0};
    if (bssgp_stops_flow(tvb))
        return (node_news_t){TROUBLE_OVERLOAD, ABSENT, ABSENT};
    if (tvb && tvb_bytes_exist(tvb, 0, 1) && add_by_type(&news, rows, tvb_get_uint8(tvb, 0), ABSENT, ABSENT))
        bssgp_read_management(tvb, &news.subject, &news.detail);
    return news;
}
