#include "track/update/ready_timer.h"

#include "base/settings.h"
#include "facts/delivery.h"
#include "track/quality/links.h"
#include "track/recording.h"
#include "track/update/other_traffic.h"

/* The negotiated value, or ABSENT if the MS is not known to go by one. */
static int32_t ready_timer_of(const ms_t *ms)
{
    const registration_t *held = &ms->registration;
    bool applies = held->access == ACCESS_GB && held->state == MS_NORMAL_SERVICE && !held->awaits_complete &&
                   ms->location.access == ACCESS_GB && elapsed(held->allocated, moment_now()) > CROSSING;
    return applies && ms->ready_since ? held->timers.ready : ABSENT;
}

/* Its start is rounded down to a second. */
static nanos_t longest_run(const ms_t *ms)
{
    return clock_now() - ms->ready_since * SECOND;
}

/* Only a capture that would hold each of the MS's frames can show that. */
static bool has_expired(const ms_t *ms, const carrier_t *carrier)
{
    int32_t ready = ready_timer_of(ms);
    if (ready <= 0 || at_least(longest_run(ms) - SECOND) <= latest_expiry(ready))
        return false;
    const link_t *link = link_of(carrier);
    return link && link == ms->location.link && link->has_user_data && !link_is_lossy(link, clock_now()) &&
           !link_was_blind(link, ms->ready_since * SECOND, clock_now());
}

void ready_timer_take_frame(ms_t *ms, const carrier_t *carrier)
{
    bool is_down = carrier->direction == DOWNLINK;
    if (carrier->in_llc && (is_down || is_cell_update(ms, carrier)) && has_expired(ms, carrier)) {
        record_notice(ms, carrier, moment_now(), is_down ? NOTICE_UNPAGED_FRAME : NOTICE_IDLE_CELL_UPDATE);
        ms_forget_ready_timer(ms); /* once is enough */
    }
}

void ready_timer_take_paging(ms_t *ms, const carrier_t *carrier, bool is_for_packets)
{
    int32_t ready = ready_timer_of(ms);
    bool runs = ready == DEACTIVATED || (ready > 0 && at_most(longest_run(ms)) < earliest_expiry(ready));
    if (is_for_packets && runs && ms->registration.allocated_by == RAU_ACCEPT && !ms->registration.standby_forced &&
        !(ms->signs & (SIGN_SUSPENDED | SIGN_RADIO_FAILED | SIGN_PAGED)))
        other_traffic_notice(ms, carrier, moment_now(), NOTICE_PAGING);
    ms_forget_ready_timer(ms); /* the capture may lack the response */
}
