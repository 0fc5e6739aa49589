#include "carrier/priming.h"

/* So many always stay wanted, since epan builds no tree for none. */
#define STANDING 1

typedef struct {
    const header_field_info *protocol; /* is unprimed with any of its fields */
    wmem_array_t *fields;
} group_t;

static wmem_array_t *groups;
static GArray *wanted; /* epan's */
static struct {
    wmem_allocator_t *pool; /* the frames', which is emptied just after their tree; NULL if none is followed */
    unsigned callback;
    bool took_none;     /* the last frame's tree */
    bool trees_overlap; /* they may, so a field can be unprimed at any time */
} pass;

static void list_wanted(bool all)
{
    const group_t *first = wmem_array_get_raw(groups);
    const group_t *end = first + wmem_array_get_count(groups);
    wanted->len = STANDING;
    for (const group_t *group = first; group < end; group++)
        if (all || group->protocol->ref_type == HF_REF_TYPE_NONE)
            g_array_append_vals(wanted, wmem_array_get_raw(group->fields), wmem_array_get_count(group->fields));
}

static group_t *group_of(const header_field_info *protocol)
{
    for (unsigned i = 0; i < wmem_array_get_count(groups); i++)
        if (((group_t *)wmem_array_index(groups, i))->protocol == protocol)
            return wmem_array_index(groups, i);
    wmem_array_append(groups, &(group_t){protocol, wmem_array_new(wmem_epan_scope(), sizeof(int))}, 1);
    return wmem_array_index(groups, wmem_array_get_count(groups) - 1);
}

void priming_want(int field)
{
    if (!groups) {
        groups = wmem_array_new(wmem_epan_scope(), sizeof(group_t));
        wanted = g_array_new(false, false, sizeof field);
    }
    int protocol = proto_registrar_is_protocol(field) ? field : proto_registrar_get_parent(field);
    wmem_array_append_one(group_of(proto_registrar_get_nth((unsigned)protocol))->fields, field);
    g_array_append_val(wanted, field);
}

void priming_register(dissector_handle_t postdissector)
{
    set_postdissector_wanted_hfids(postdissector, wanted);
}

/* This comes even after a frame for which Wireshark has called no postdissector. */
static callback_bool after_tree(wmem_allocator_t *pool G_GNUC_UNUSED, wmem_cb_event_t event, void *data G_GNUC_UNUSED)
{
    bool is_last = event == WMEM_CB_DESTROY_EVENT;
    if (is_last)
        pass.pool = NULL;
    if (pass.took_none && !is_last)
        wanted->len = STANDING;
    else
        list_wanted(is_last);
    pass.took_none = false;
    return !is_last;
}

static void stop_following(void)
{
    if (!pass.pool)
        return;
    wmem_unregister_callback(pass.pool, pass.callback);
    pass.pool = NULL;
    list_wanted(true);
}

void priming_end_frame(const packet_info *pinfo, const proto_tree *tree)
{
    pass.trees_overlap |= PINFO_FD_VISITED(pinfo) || (pass.pool && pass.pool != pinfo->pool);
    pass.took_none = tree && !proto_tracking_interesting_fields(tree);
    if (pass.trees_overlap) {
        stop_following();
    } else if (!pass.pool) {
        pass.pool = pinfo->pool;
        pass.callback = wmem_register_callback(pass.pool, after_tree, NULL);
    }
}

void priming_begin_session(bool is_enabled)
{
    list_wanted(true);
    if (!is_enabled)
        wanted->len = STANDING;
}

void priming_end_session(void)
{
    stop_following();
    pass.trees_overlap = false;
}
