#include "carrier/skim/ports.h"

typedef enum {
    PORT_UNKNOWN,
    PORT_OF_USERS,
    PORT_OF_DNS,
    PORT_OF_SIGNALLING
} port_kind_t;

static uint8_t port_kinds[2][UINT16_MAX + 1]; /* of TCP and UDP */
static bool ports_are_known;

void ports_start(void)
{
    if (ports_are_known)
        memset(port_kinds, PORT_UNKNOWN, sizeof port_kinds);
    ports_are_known = false;
}

/* What is registered after the plugin is a user's own, and may carry anything. */
static port_kind_t look_up(const char *table, unsigned port)
{
    static const char *const carriers[] = {"gprs-ns", "llcgprs",  "gsm_a.dtap", "gsmtap", "gtp",  "gtpv2",
                                           "sctp",    "diameter", "gsm_ipa",    "vxlan",  "l2tp", "gre",
                                           "tzsp",    "rpcap",    "tali",       NULL};
    dissector_table_t by_port = find_dissector_table(table);
    dissector_handle_t handle = by_port ? dissector_get_uint_handle(by_port, port) : NULL;
    int protocol = handle ? dissector_handle_get_protocol_index(handle) : ABSENT;
    const char *name = protocol > 0 ? proto_get_protocol_filter_name(protocol) : "";
    if (protocol >= proto_gmm_rau || g_strv_contains(carriers, name))
        return PORT_OF_SIGNALLING;
    return g_str_equal(name, "dns") ? PORT_OF_DNS : PORT_OF_USERS;
}

bool is_signalling_port(bool is_udp, unsigned port, bool outside_tunnel)
{
    uint8_t *kind = &port_kinds[is_udp][port];
    if (*kind == PORT_UNKNOWN)
        *kind = is_udp ? look_up("udp.port", port) : MAX(look_up("tcp.port", port), look_up("tls.port", port));
    ports_are_known = true;
    return *kind == PORT_OF_SIGNALLING || (outside_tunnel && *kind == PORT_OF_DNS);
}

/* The user's choices come before the defaults, and the lower port before the higher. */
dissector_handle_t first_dissector(dissector_table_t by_port, unsigned one, unsigned other,
                                   dissector_table_t by_payload, uint32_t payload)
{
    const struct entry {
        dissector_table_t table;
        uint32_t key;
    } entries[] = {{by_payload, payload}, {by_port, MIN(one, other)}, {by_port, MAX(one, other)}};
    dissector_handle_t by_default = NULL;
    FOR_EACH (struct entry, entry, entries) {
        dissector_handle_t handle = entry->table ? dissector_get_uint_handle(entry->table, entry->key) : NULL;
        if (handle && dissector_is_uint_changed(entry->table, entry->key))
            return handle;
        by_default = by_default ? by_default : handle;
    }
    return by_default;
}
