#include "track/network/peers.h"

#include "base/lasting.h"
#include "naming/given_names.h"

#include <epan/to_str.h>

static wmem_map_t *pairs, *names, *names_by_key;

void peers_start(void)
{
    pairs = map_by_number(lasting_scope());
    names = wmem_map_new(lasting_scope(), wmem_str_hash, g_str_equal);
    names_by_key = map_by_number(lasting_scope());
}

static const char *intern(label_t name)
{
    char *known = wmem_map_lookup(names, name.text);
    if (!known && name.text[0]) {
        known = wmem_strdup(lasting_scope(), name.text);
        wmem_map_insert(names, known, known);
    }
    return known;
}

/* Behind an STP the address says little, and on a TDM link there is none. */
static label_t name_of(const carrier_t *carrier, endpoint_t end)
{
    label_t host = {""};
    if (end.host != NO_ADDRESS)
        address_to_str_buf(end.address, host.text, sizeof host.text);
    if (carrier->has_point_codes)
        given_names_take_point_code(host.text, end.node);
    return carrier->has_point_codes ? label_printf("%s%sPC %u", host.text, host.text[0] ? " " : "", end.node) : host;
}

static uint32_t key_of(const carrier_t *carrier, endpoint_t end)
{
    return carrier->has_point_codes ? digest_add(end.host, &end.node, sizeof end.node) : end.host;
}

const char *peer_name(const carrier_t *carrier, endpoint_t end, const char *title)
{
    uint64_t key = (uint64_t)key_of(carrier, end) << 32 | g_str_hash(title);
    const char *name = wmem_map_lookup(names_by_key, &key);
    if (name)
        return name;
    const label_t bare = name_of(carrier, end);
    name = intern(title[0] ? label_printf("%s%s%s%s", bare.text, bare.text[0] ? " " : "",
                                          carrier->has_point_codes ? "GT " : "", title)
                           : bare);
    if (name)
        lasting_insert(names_by_key, key, (void *)name);
    return name;
}

static uint64_t key_of_pair(const carrier_t *carrier, direction_t direction)
{
    uint32_t from = key_of(carrier, carrier->from);
    uint32_t to = key_of(carrier, carrier->to);
    return (uint64_t)(direction == UPLINK ? to : from) << 32 | ((direction == UPLINK ? from : to) ^ carrier->dlci);
}

const peers_t *peers_known(const carrier_t *carrier, direction_t direction)
{
    uint64_t key = key_of_pair(carrier, direction);
    return wmem_map_lookup(pairs, &key);
}

const peers_t *peers_of(const carrier_t *carrier, direction_t direction)
{
    static const peers_t unnamed;
    if (carrier->naming == NAMED_BY_SOURCE)
        return &unnamed;
    endpoint_t core = direction == UPLINK ? carrier->to : carrier->from;
    endpoint_t radio = direction == UPLINK ? carrier->from : carrier->to;
    uint64_t key = key_of_pair(carrier, direction);
    peers_t *peers = wmem_map_lookup(pairs, &key);
    if (!peers) {
        peers = wmem_new(lasting_scope(), peers_t);
        *peers = (peers_t){intern(name_of(carrier, core)),
                           intern(carrier->dlci ? label_printf("DLCI %u", carrier->dlci) : name_of(carrier, radio)),
                           core.host};
        wmem_map_insert(pairs, wmem_memdup(lasting_scope(), &key, sizeof key), peers);
    }
    return peers;
}
