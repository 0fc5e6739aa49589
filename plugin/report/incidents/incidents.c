#include "report/incidents/incidents.h"

#include "facts/paths.h"
#include "report/incidents/bursts.h"

/* An MS that has failed five times tries again after T3302. */
#define LAST_RETRY (900 * SECOND)
/* Every MS has been back after a restart within the default T3312. */
#define LONGEST_WAVE (3600 * SECOND)
#define TIME_TO_SETTLE (150 * SECOND)
#define FEWEST_BEYOND_EDGE 5
/* The radio has no node, so its incident names the narrowest place with this share of the failures. */
#define NEARLY_ALL 0.8

/* An incident that is being put together. */
typedef struct {
    incident_t incident;
    const place_t *place;
    GPtrArray *failures, *alarms; /* each failure once */
    GHashTable *procedures, *subscribers;
    GHashTable *echoes; /* other parties' failures that it has brought about */
    double weight;
} draft_t;

static void free_draft(void *data)
{
    draft_t *draft = data;
    g_ptr_array_unref(draft->failures);
    g_ptr_array_unref(draft->alarms);
    g_hash_table_destroy(draft->procedures);
    g_hash_table_destroy(draft->subscribers);
    g_hash_table_destroy(draft->echoes);
    g_free(draft);
}

/* A failure stands in each of its places. */
static unsigned procedure_hash(const void *failure)
{
    return ((const failure_t *)failure)->procedure ^ ((const failure_t *)failure)->example.capture << 20;
}

static gboolean is_same_procedure(const void *one, const void *other)
{
    const failure_t *first = one;
    const failure_t *second = other;
    return first->procedure == second->procedure && first->example.capture == second->example.capture &&
           first->start == second->start;
}

static draft_t *draft_new(const place_t *place, incident_t incident)
{
    draft_t *draft = g_new(draft_t, 1);
    *draft = (draft_t){incident,
                       place,
                       g_ptr_array_new(),
                       g_ptr_array_new(),
                       g_hash_table_new(procedure_hash, is_same_procedure),
                       g_hash_table_new(g_int64_hash, g_int64_equal),
                       g_hash_table_new(procedure_hash, is_same_procedure),
                       0};
    draft->incident.place = place->facts.title;
    return draft;
}

static void add_failure(draft_t *draft, failure_t *failure)
{
    if (g_hash_table_contains(draft->procedures, failure))
        return;
    g_hash_table_add(draft->procedures, failure);
    g_hash_table_add(draft->subscribers, &failure->subscriber);
    g_ptr_array_add(draft->failures, failure);
}

static bool is_restart(trouble_t trouble)
{
    return trouble == TROUBLE_RESTART || trouble == TROUBLE_RANAP_RESET || trouble == TROUBLE_BVC_RESET ||
           trouble == TROUBLE_NS_RESET;
}

static uint64_t key_of_frame(uint32_t capture, uint32_t frame)
{
    return (uint64_t)capture << 32 | frame;
}

/* An alarm's failures are those whose root cause names its frame. */
static void give_failures_to_alarms(const series_t *series, GHashTable *by_frame)
{
    for (unsigned i = 0; i < series->places->len && g_hash_table_size(by_frame) > 0; i++) {
        const place_t *place = series->places->pdata[i];
        for (unsigned k = 0; k < place->failures->len; k++) {
            failure_t *failure = &g_array_index(place->failures, failure_t, k);
            FOR_EACH (uint32_t, frame, failure->frames) {
                draft_t *draft =
                    g_hash_table_lookup(by_frame, &(uint64_t){key_of_frame(failure->example.capture, *frame)});
                if (!draft)
                    continue;
                add_failure(draft, failure);
                draft->incident.end = MAX(draft->incident.end, failure->start);
            }
        }
    }
}

/* An MS that went to the node before its restart learns of that only when it comes back, long after the wave. */
static void add_late_victims(draft_t *draft)
{
    incident_t *incident = &draft->incident;
    for (unsigned i = 0; i < draft->place->failures->len; i++) {
        failure_t *failure = &g_array_index(draft->place->failures, failure_t, i);
        if (failure->lacks_context && failure->last_seen && failure->last_seen < incident->start &&
            failure->start >= incident->start && failure->start <= incident->start + LONGEST_WAVE) {
            add_failure(draft, failure);
            incident->end = MAX(incident->end, failure->start);
        }
    }
}

static void draft_alarms(const series_t *series, GPtrArray *drafts)
{
    GHashTable *by_frame = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (unsigned i = 0; i < series->places->len; i++) {
        const place_t *place = series->places->pdata[i];
        for (unsigned k = 0; k < place->alarms->len; k++) {
            alarm_t *alarm = &g_array_index(place->alarms, alarm_t, k);
            bool is_over = alarm->to != STILL_OUT;
            draft_t *draft =
                draft_new(place, (incident_t){.party = alarm->party,
                                              .node = alarm->node,
                                              .start = alarm->from,
                                              .end = is_over ? alarm->to : MAX(alarm->from, series->latest),
                                              .is_over = is_over,
                                              .trouble = alarm->trouble,
                                              .rate = -1,
                                              .usual_rate = -1,
                                              .example = alarm->sign});
            g_ptr_array_add(draft->alarms, alarm);
            g_ptr_array_add(drafts, draft);
            if (alarm->trouble == TROUBLE_RESTART && alarm->party == PARTY_OLD_SGSN)
                add_late_victims(draft);
            uint64_t key = key_of_frame(alarm->sign.capture, alarm->sign.frame);
            if (!g_hash_table_contains(by_frame, &key))
                g_hash_table_insert(by_frame, g_memdup2(&key, sizeof key), draft);
        }
    }
    give_failures_to_alarms(series, by_frame);
    g_hash_table_destroy(by_frame);
}

static draft_t *draft_burst(const series_t *series, const burst_t *burst)
{
    draft_t *draft =
        draft_new(burst->place, (incident_t){.party = burst->party,
                                             .start = burst->from,
                                             .end = burst->to,
                                             .is_over = burst->has_recovered || series->latest - burst->to > LAST_RETRY,
                                             .usual_rate = burst->usual_rate});
    for (unsigned i = 0; i < burst->place->failures->len; i++) {
        failure_t *failure = &g_array_index(burst->place->failures, failure_t, i);
        if (failure->start < burst->from || failure->start > burst->to)
            continue;
        /* An MS that cannot hear its Reject asks again, and is rejected again. */
        if (burst->party == PARTY_RADIO && failure->party != PARTY_RADIO && failure->is_retry)
            g_hash_table_add(draft->echoes, failure);
        if (failure->party != burst->party)
            continue;
        add_failure(draft, failure);
        draft->incident.end = MAX(draft->incident.end, failure->start + failure->seconds_in_vain * SECOND);
    }
    draft->incident.rate = (double)draft->failures->len / burst->attempts;
    draft->weight = burst->weight;
    return draft;
}

/* Alarms lead, an SGSN's own before what others see of it. Then the surest burst does, and of equals the widest
 * place's. Those of no known party come last, as they may belong to any. */
static int leaders_first(const void *one, const void *other)
{
    const draft_t *first = *(const draft_t *const *)one;
    const draft_t *second = *(const draft_t *const *)other;
    const double orders[] = {(double)second->alarms->len - first->alarms->len,
                             (first->incident.party == PARTY_UNKNOWN) - (second->incident.party == PARTY_UNKNOWN),
                             (first->place->facts.kind == PLACE_LEG) - (second->place->facts.kind == PLACE_LEG),
                             first->incident.party == PARTY_UNKNOWN ? 0 : second->weight - first->weight,
                             (double)first->place->facts.kind - second->place->facts.kind,
                             (double)(first->incident.start - second->incident.start),
                             g_strcmp0(text_of(first->place->facts.title), text_of(second->place->facts.title))};
    FOR_EACH (double, order, orders)
        if (*order != 0)
            return *order < 0 ? -1 : 1;
    return 0;
}

static bool is_same_box(const place_t *one, const place_t *other)
{
    return one == other || (one->facts.hosts[0] && one->facts.hosts[0] == other->facts.hosts[0]) ||
           (one->facts.hosts[1] && one->facts.hosts[1] == other->facts.hosts[1]);
}

/* One that another node refuses for a reason of its own is that node's. */
static bool is_retry_after(const failure_t *failure, const draft_t *leader)
{
    return failure->is_retry && (failure->lacks_context || failure->party == PARTY_UNKNOWN) &&
           failure->start >= leader->incident.start && failure->start <= leader->incident.end + LAST_RETRY &&
           g_hash_table_contains(leader->subscribers, &failure->subscriber);
}

static bool is_explained(const failure_t *failure, const draft_t *leader)
{
    bool is_at_failed_sgsn = leader->place->facts.hosts[0] && failure->sgsn_host == leader->place->facts.hosts[0] &&
                             failure->start >= leader->incident.start - SAME_OUTAGE &&
                             failure->start <= leader->incident.end;
    return (is_at_failed_sgsn && (failure->party == PARTY_UNKNOWN || failure->party == leader->incident.party)) ||
           is_retry_after(failure, leader) || g_hash_table_contains(leader->procedures, failure) ||
           g_hash_table_contains(leader->echoes, failure);
}

/* Whether it is the same outage, seen at another place or a little later, or its retries, or the wave after a restart.
 */
static bool follows_from(const draft_t *draft, const draft_t *leader)
{
    const incident_t *led = &leader->incident;
    if (draft->incident.end < led->start - SAME_OUTAGE || draft->incident.start > led->end + LONGEST_WAVE)
        return false;
    bool same_box = is_same_box(draft->place, leader->place);
    if (same_box && draft->incident.start <= led->end + SAME_OUTAGE &&
        (draft->incident.party == led->party || draft->incident.party == PARTY_UNKNOWN ||
         draft->place != leader->place))
        return true;
    unsigned explained = 0;
    for (unsigned i = 0; i < draft->failures->len; i++) {
        const failure_t *failure = draft->failures->pdata[i];
        explained += is_explained(failure, leader) ||
                     (same_box && is_restart(led->trouble) && failure->lacks_context && !draft->incident.trouble);
    }
    return 2 * explained > draft->failures->len;
}

/* Whether the draft shows an incident to reach into that time, and a few stray failures do not. */
static bool reaches_into(const draft_t *draft, nanos_t from, nanos_t to)
{
    unsigned count = 0;
    for (unsigned i = 0; i < draft->failures->len; i++) {
        nanos_t start = ((const failure_t *)draft->failures->pdata[i])->start;
        count += start > from && start < to;
    }
    return draft->incident.trouble || count >= FEWEST_BEYOND_EDGE;
}

static void absorb(draft_t *leader, const draft_t *draft)
{
    incident_t *led = &leader->incident;
    const incident_t *part = &draft->incident;
    bool same_box = is_same_box(draft->place, leader->place);
    bool is_large = 2 * draft->failures->len >= leader->failures->len;
    for (unsigned i = 0; i < draft->failures->len; i++)
        if (same_box || is_explained(draft->failures->pdata[i], leader))
            add_failure(leader, draft->failures->pdata[i]);
    g_ptr_array_extend(leader->alarms, draft->alarms, NULL, NULL);
    if (led->party == PARTY_RADIO && part->party == PARTY_RADIO &&
        draft->place->facts.kind > leader->place->facts.kind &&
        draft->failures->len >= NEARLY_ALL * leader->failures->len) {
        leader->place = draft->place;
        *led = *part;
    }
    if (draft->place == leader->place && part->party != led->party && led->rate >= 0 && part->rate >= 0 && is_large)
        led->rate = MIN(led->rate + part->rate, 1);
    if (!same_box || (part->party == PARTY_UNKNOWN && !led->trouble && !is_large)) /* such have blurry edges */
        return;
    if (reaches_into(draft, INT64_MIN, led->start))
        led->start = MIN(led->start, part->start);
    if (reaches_into(draft, led->end, INT64_MAX)) {
        /* A node that says it is back needs no successes to show that. */
        led->is_over &= part->is_over || (!part->trouble && led->trouble && !is_restart(led->trouble));
        led->end = MAX(led->end, part->end);
    }
}

/* The failure whose value of that member is the commonest, among those of the incident's party if it has any. */
static const failure_t *commonest(const draft_t *draft, size_t member)
{
    GHashTable *counts = g_hash_table_new(g_direct_hash, g_direct_equal);
    const failure_t *best = NULL;
    size_t most = 0;
    for (unsigned i = draft->failures->len; i > 0; i--) {
        const failure_t *failure = draft->failures->pdata[i - 1];
        void *key = GUINT_TO_POINTER(G_STRUCT_MEMBER(GQuark, failure, member));
        size_t count = GPOINTER_TO_SIZE(g_hash_table_lookup(counts, key)) + (failure->party == draft->incident.party);
        g_hash_table_insert(counts, key, GSIZE_TO_POINTER(count));
        if (!best || count > most || (count == most && failure->party == draft->incident.party)) {
            most = count;
            best = failure;
        }
    }
    g_hash_table_destroy(counts);
    return best;
}

/* It keeps the oldest of the marks that its parts bear. */
static uint32_t mark(const draft_t *draft, series_t *series)
{
    uint32_t oldest = UINT32_MAX;
    for (unsigned i = 0; i < draft->failures->len + draft->alarms->len; i++) {
        uint32_t known = i < draft->failures->len ? ((failure_t *)draft->failures->pdata[i])->mark
                                                  : ((alarm_t *)draft->alarms->pdata[i - draft->failures->len])->mark;
        oldest = known ? MIN(oldest, known) : oldest;
    }
    oldest = oldest == UINT32_MAX ? ++series->marks : oldest;
    for (unsigned i = 0; i < draft->failures->len; i++)
        ((failure_t *)draft->failures->pdata[i])->mark = oldest;
    for (unsigned i = 0; i < draft->alarms->len; i++)
        ((alarm_t *)draft->alarms->pdata[i])->mark = oldest;
    return oldest;
}

static incident_t finish(const draft_t *draft, series_t *series, unsigned scope)
{
    incident_t incident = draft->incident;
    const failure_t *typical = commonest(draft, offsetof(failure_t, cause));
    incident.failures = draft->failures->len;
    incident.subscribers = g_hash_table_size(draft->subscribers);
    incident.procedure = typical ? (int64_t)typical->procedure : ABSENT;
    incident.mark = mark(draft, series);
    if (typical) {
        incident.cause = typical->cause;
        incident.example = typical->example;
        incident.node = incident.node.value ? incident.node : commonest(draft, offsetof(failure_t, node.value))->node;
    }
    if (scope & SCOPE_OF_STREAM && series->latest - incident.end < TIME_TO_SETTLE)
        incident.is_over = false;
    return incident;
}

/* A node that is only busy, or that no update has used, is worth telling of once it costs one. */
static bool is_worth_telling(const draft_t *draft, unsigned scope)
{
    trouble_t trouble = draft->incident.trouble;
    return draft->failures->len > 0 || !(scope & SCOPE_OF_SOME || !draft->incident.node.value ||
                                         trouble == TROUBLE_CONGESTED || trouble == TROUBLE_OVERLOAD);
}

static int earliest_first(const void *one, const void *other)
{
    nanos_t first = ((const incident_t *)one)->start;
    nanos_t second = ((const incident_t *)other)->start;
    return (first > second) - (first < second);
}

GArray *incidents_find(series_t *series, unsigned scope)
{
    GPtrArray *drafts = g_ptr_array_new_with_free_func(free_draft);
    GPtrArray *leaders = g_ptr_array_new();
    GArray *bursts = g_array_new(false, false, sizeof(burst_t));
    GArray *incidents = g_array_new(false, false, sizeof(incident_t));
    draft_alarms(series, drafts);
    for (unsigned i = 0; i < series->places->len; i++)
        bursts_find(series, series->places->pdata[i], bursts);
    for (unsigned i = 0; i < bursts->len; i++)
        g_ptr_array_add(drafts, draft_burst(series, &g_array_index(bursts, burst_t, i)));
    g_ptr_array_sort(drafts, leaders_first);
    for (unsigned i = 0; i < drafts->len; i++) {
        unsigned k = 0;
        while (k < leaders->len && !follows_from(drafts->pdata[i], leaders->pdata[k]))
            k++;
        if (k < leaders->len)
            absorb(leaders->pdata[k], drafts->pdata[i]);
        else if (is_worth_telling(drafts->pdata[i], scope))
            g_ptr_array_add(leaders, drafts->pdata[i]);
    }
    for (unsigned i = 0; i < leaders->len; i++) {
        const incident_t incident = finish(leaders->pdata[i], series, scope);
        g_array_append_val(incidents, incident);
    }
    g_array_sort(incidents, earliest_first);
    g_ptr_array_unref(leaders);
    g_ptr_array_unref(drafts);
    g_array_unref(bursts);
    return incidents;
}

static int worst_first(const void *one, const void *other)
{
    const incident_t *first = one;
    const incident_t *second = other;
    return first->is_over != second->is_over
               ? first->is_over - second->is_over
               : (first->failures < second->failures) - (first->failures > second->failures);
}

unsigned incidents_keep_worst(GArray *incidents, unsigned most)
{
    unsigned excess = incidents->len - MIN(incidents->len, most);
    g_array_sort(incidents, worst_first);
    g_array_sort(g_array_set_size(incidents, incidents->len - excess), earliest_first);
    return excess;
}

incident_t *incident_with_mark(GArray *incidents, uint32_t mark)
{
    for (unsigned i = 0; i < incidents->len; i++)
        if (g_array_index(incidents, incident_t, i).mark == mark)
            return &g_array_index(incidents, incident_t, i);
    return NULL;
}
