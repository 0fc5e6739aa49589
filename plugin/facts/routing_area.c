#include "facts/routing_area.h"

#include "base/lasting.h"
#include "facts/core_hosts.h"

#define MOST_DENIALS 4

/* Each SGSN has its own cache. */
typedef struct {
    nanos_t cached_until;
    uint32_t host, frame;
} denial_t;

typedef struct {
    rai_t rai;
    int32_t t3312;
    bool offloads;
    const link_t *link;
    uint32_t server;
    share_t transfers;
    denial_t denials[MOST_DENIALS];
} area_t;

static wmem_map_t *areas;
static bool any_offloads;

void routing_areas_start(void)
{
    any_offloads = false;
    areas = map_by_number(lasting_scope());
}

int32_t routing_area_t3312(rai_t rai)
{
    const area_t *area = wmem_map_lookup(areas, &rai);
    return area ? area->t3312 : ABSENT;
}

const link_t *routing_area_link(rai_t rai)
{
    const area_t *area = wmem_map_lookup(areas, &rai);
    return area ? area->link : NULL;
}

bool routing_area_is_unbroadcast(rai_t rai)
{
    const area_t *area = any_offloads ? wmem_map_lookup(areas, &rai) : NULL;
    return area && area->offloads && !area->link;
}

/* The DNS's names are read without the PLMN. */
static rai_t as_named(rai_t rai)
{
    return rai_make(0, rai_lac(rai), rai_rac(rai));
}

static denial_t *denial_for(rai_t rai, const char *sgsn)
{
    rai = as_named(rai);
    area_t *area = wmem_map_lookup(areas, &rai);
    for (size_t i = 0; area && i < MOST_DENIALS; i++) {
        denial_t *denial = &area->denials[i];
        if (denial->frame && clock_now() <= denial->cached_until && host_may_be_of(denial->host, sgsn))
            return denial;
    }
    return NULL;
}

uint32_t routing_area_failed_lookup(rai_t rai, const char *sgsn)
{
    return denial_for(rai, sgsn) ? denial_for(rai, sgsn)->frame : 0;
}

void routing_area_end_failed_lookup(rai_t rai, const char *sgsn)
{
    while (denial_for(rai, sgsn))
        denial_for(rai, sgsn)->frame = 0;
}

uint32_t routing_area_server(rai_t rai)
{
    const area_t *area = wmem_map_lookup(areas, &rai);
    return area ? area->server : 0;
}

bool routing_area_hides_transfers(rai_t rai)
{
    const area_t *area = wmem_map_lookup(areas, &rai);
    return area && share_is_partial(area->transfers);
}

static area_t *find_or_make(rai_t rai)
{
    area_t *area = wmem_map_lookup(areas, &rai);
    if (!area) {
        area = wmem_memdup(lasting_scope(), &(area_t){.rai = rai, .t3312 = ABSENT}, sizeof *area);
        wmem_map_insert(areas, &area->rai, area);
    }
    return area;
}

void routing_area_take_lookup(rai_t rai, uint32_t host, uint32_t frame, nanos_t cached_until)
{
    denial_t *denials = find_or_make(as_named(rai))->denials;
    denial_t *oldest = denials;
    for (denial_t *denial = denials; denial < denials + MOST_DENIALS && oldest->host != host; denial++)
        oldest = denial->host == host || denial->cached_until < oldest->cached_until ? denial : oldest;
    *oldest = (denial_t){cached_until, host, frame};
}

void routing_area_set_server(rai_t rai, uint32_t place)
{
    find_or_make(rai)->server = place;
}

void routing_area_take_arrival(rai_t rai, bool shows_transfer)
{
    area_t *area = find_or_make(rai);
    area->transfers = share_with(area->transfers, shows_transfer);
}

void routing_area_set_offload(rai_t rai)
{
    find_or_make(rai)->offloads = any_offloads = true;
}

void routing_area_set_link(rai_t rai, const link_t *link)
{
    find_or_make(rai)->link = link;
}

void routing_area_set_t3312(rai_t rai, int32_t t3312)
{
    find_or_make(rai)->t3312 = t3312;
}
