#include "carrier/frame_head.h"

#include "base/numbering.h"

#include <wiretap/wtap.h>

#define CONTEXT_HEADING "gmm-rau context 1\n"
#define UE_LINE "\nue "
#define CLOCK_HEADING "gmm-rau clock 1\n"

/* The lines of all the comments with that heading, or NULL. */
static const char *comment_lines(const packet_info *pinfo, const char *heading)
{
    const char *lines = NULL;
    char *comment = NULL;
    for (unsigned i = 0;
         wtap_block_get_nth_string_option_value(pinfo->rec->block, OPT_COMMENT, i, &comment) == WTAP_OPTTYPE_SUCCESS;
         i++)
        if (g_str_has_prefix(comment, heading))
            lines = wmem_strdup_printf(pinfo->pool, "%s%s\n", lines ? lines : "\n", comment + strlen(heading));
    return lines;
}

/* An extract's line "ue SESSION IMSI" stands for what its original's file has said. */
static traced_ue_t ue_of(const packet_info *pinfo, const char *context)
{
    const traced_ue_t ue = trace_file_ue(pinfo);
    char *rest = context ? strstr(context, UE_LINE) : NULL;
    if (!rest)
        return ue;
    uint32_t session = (uint32_t)g_ascii_strtoull(rest + strlen(UE_LINE), &rest, 10);
    rest += strspn(rest, " ");
    return (traced_ue_t){imsi_parse(wmem_strndup(pinfo->pool, rest, strcspn(rest, "\n"))), session};
}

frame_t frame_head(const packet_info *pinfo)
{
    const wtap_rec *record = pinfo->rec;
    bool has_interface = record->rec_type == REC_TYPE_PACKET && record->presence_flags & WTAP_HAS_INTERFACE_ID;
    bool has_comments = record->block && wtap_block_count_option(record->block, OPT_COMMENT) > 0;
    const char *context = has_comments ? comment_lines(pinfo, CONTEXT_HEADING) : NULL;
    return (frame_t){
        .number = frame_number(pinfo),
        .interface = has_interface ? record->rec_header.packet_header.interface_id : 0,
        .stamp = stamp_of(&pinfo->abs_ts),
        .captured = pinfo->fd->cap_len,
        .length = pinfo->fd->pkt_len,
        .context = context,
        .ue = ue_of(pinfo, context),
        .clock = has_comments ? comment_lines(pinfo, CLOCK_HEADING) : NULL,
    };
}

typedef struct {
    wmem_array_t *numbers;
    uint32_t own;
} fragments_t;

static void add_fragment(void *frame, void *context)
{
    const fragments_t *found = context;
    uint32_t number = GPOINTER_TO_UINT(frame);
    if (number && number != found->own)
        wmem_array_append_one(found->numbers, number);
}

const uint32_t *frame_fragments(const packet_info *pinfo)
{
    fragments_t found = {wmem_array_new(pinfo->pool, sizeof(uint32_t)), frame_number(pinfo)};
    for_each_dependency(pinfo, add_fragment, &found);
    wmem_array_append(found.numbers, &(uint32_t){0}, 1);
    return wmem_array_get_raw(found.numbers);
}
