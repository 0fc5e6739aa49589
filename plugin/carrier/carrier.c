#include "carrier/carrier.h"

#include <epan/to_str.h>

static endpoint_t endpoint(const address *host, uint32_t port)
{
    uint32_t digest = digest_add(DIGEST_START, host->data, (size_t)host->len);
    uint32_t socket = digest_add(digest, &port, sizeof port);
    return (endpoint_t){digest, socket, socket, port, host};
}

carrier_t carrier_between(const address *from, uint32_t from_port, const address *to, uint32_t to_port)
{
    return (carrier_t){
        .trust = LENGTH_STATED,
        .direction = DIRECTION_UNKNOWN,
        .from = endpoint(from, from_port),
        .to = endpoint(to, to_port),
        .cell_id = ABSENT,
        .sequence = ABSENT,
        .ranap_procedure = ABSENT,
        .cause = ABSENT,
    };
}

carrier_t carrier_without_addresses(uint32_t port)
{
    static const address none = ADDRESS_INIT_NONE;
    return carrier_between(&none, port, &none, port);
}

sentence_t carrier_link_name(const carrier_t *carrier)
{
    if (carrier->from.host == NO_ADDRESS)
        return sentence_printf(is_on_air(carrier) ? "The radio" : "The link with no addresses");
    label_t ends[2];
    address_to_str_buf(carrier->from.address, ends[0].text, sizeof ends[0].text);
    address_to_str_buf(carrier->to.address, ends[1].text, sizeof ends[1].text);
    bool in_order = cmp_address(carrier->from.address, carrier->to.address) <= 0;
    return sentence_printf("%s <-> %s", ends[!in_order].text, ends[in_order].text);
}
