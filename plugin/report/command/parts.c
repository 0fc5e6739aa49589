#include "report/command/parts.h"

#include "report/selection.h"

#include <epan/stat_tap_ui.h>

/* The number of frames in each capture follows, with commas. */
#define OPTION "gmm_rau,parts"

static uint32_t *lengths;
static unsigned count, present;

bool parts_is_padding(const packet_info *pinfo)
{
    return present < count && pinfo->num > lengths[present];
}

void parts_end_session(void)
{
    if (present + 1 >= count)
        return;
    present++;
    selections_print_and_renew();
    printf("gmm_rau part\n");
}

static stat_init_result start(const char *argument, void *user_data G_GNUC_UNUSED)
{
    char **numbers = g_strsplit(argument + strlen(OPTION), ",", 0);
    count = MAX(g_strv_length(numbers), 1) - 1;
    lengths = wmem_alloc_array(wmem_epan_scope(), uint32_t, count + 1);
    for (unsigned i = 0; i < count; i++)
        lengths[i] = (uint32_t)g_ascii_strtoull(numbers[i + 1], NULL, 10);
    g_strfreev(numbers);
    STAT_INIT_RETURN(true);
}

void parts_register(void)
{
    static stat_tap_ui ui = {.group = REGISTER_STAT_GROUP_GENERIC, .cli_string = OPTION, .tap_init_cb = start};
    register_stat_tap_ui(&ui, NULL);
}
