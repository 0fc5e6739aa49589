#include "report/windows/filters.h"

#include "base/numbering.h"
#include "facts/event_log.h"
#include "facts/procedure.h"

#include <epan/conversation_filter.h>

static const event_t *first_event(const packet_info *pinfo, bool with_procedure)
{
    frame_events_t frame = events_of_frame(frame_number(pinfo));
    for (size_t i = 0; i < frame.count; i++)
        if (event_subscriber(frame.events[i]) && (!with_procedure || frame.events[i]->procedure))
            return frame.events[i];
    return NULL;
}

static epan_bool has_subscriber(CONVERSATION_FILTER_PARAMETERS)
{
    return first_event(pinfo, false) != NULL;
}

static epan_bool has_procedure(CONVERSATION_FILTER_PARAMETERS)
{
    return first_event(pinfo, true) != NULL;
}

static char *subscriber_filter(CONVERSATION_FILTER_PARAMETERS)
{
    const event_t *event = first_event(pinfo, false);
    return event ? g_strdup_printf("gmm_rau.subscriber == %u", event_subscriber(event)->number) : NULL;
}

static char *procedure_filter(CONVERSATION_FILTER_PARAMETERS)
{
    const event_t *event = first_event(pinfo, true);
    return event ? g_strdup_printf("gmm_rau.procedure == %u", event->procedure->number) : NULL;
}

void filters_register(void)
{
    add_conversation_filter("gmm_rau", "GMM-RAU subscriber", has_subscriber, subscriber_filter);
    add_conversation_filter("gmm_rau", "GMM-RAU procedure", has_procedure, procedure_filter);
}
