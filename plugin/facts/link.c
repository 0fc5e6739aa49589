#include "facts/link.h"

static wmem_map_t *links;

void links_start(void)
{
    links = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);
}

const link_t *link_hear(uint32_t key, unsigned way)
{
    link_t *link = wmem_map_lookup(links, GUINT_TO_POINTER(key));
    if (!link) {
        link = wmem_new0(wmem_file_scope(), link_t);
        wmem_map_insert(links, GUINT_TO_POINTER(key), link);
    }
    link->heard |= 1 << way;
    return link;
}
