#include "base/reassembled.h"

#include <epan/proto_data.h>

#define KEY 1

void reassembled_keep(packet_info *pinfo, const uint8_t *octets, unsigned length, wmem_array_t *blocks)
{
    wmem_allocator_t *scope = wmem_file_scope();
    unsigned count = wmem_array_get_count(blocks);
    reassembled_t *last = p_get_proto_data(scope, pinfo, proto_gmm_rau, KEY);
    reassembled_t *kept = wmem_new(scope, reassembled_t);
    *kept = (reassembled_t){NULL, wmem_memdup(scope, octets, length),
                            wmem_memdup(scope, wmem_array_get_raw(blocks), count * sizeof(uint32_t)), length, count};
    while (last && last->next)
        last = last->next;
    if (last)
        last->next = kept;
    else
        p_add_proto_data(scope, pinfo, proto_gmm_rau, KEY, kept);
}

const reassembled_t *reassembled_in(packet_info *pinfo)
{
    return pinfo->fd->pfd ? p_get_proto_data(wmem_file_scope(), pinfo, proto_gmm_rau, KEY) : NULL;
}
