#include "order/landmarks.h"

#include "base/lasting.h"
#include "order/clues.h"
#include "order/cues.h"

#define MOST_LANDMARKS 65536

static bool are_kept;
static struct {
    landmark_t *all;
    unsigned count;
    uint32_t highest_key;
} landmarks;

void landmarks_keep(void)
{
    are_kept = true;
}

void landmarks_start(void)
{
    landmarks.all = NULL;
    landmarks.count = 0;
    landmarks.highest_key = UINT32_MAX;
}

const landmark_t *landmark_at(unsigned index)
{
    return index < landmarks.count ? &landmarks.all[index] : NULL;
}

/* By key, so that each probe keeps the same ones. */
static void thin_out(void)
{
    unsigned kept = 0;
    landmarks.highest_key /= 2;
    for (unsigned i = 0; i < landmarks.count; i++)
        if (landmarks.all[i].key <= landmarks.highest_key)
            landmarks.all[kept++] = landmarks.all[i];
    landmarks.count = kept;
}

static void add(landmark_t landmark, uint32_t key, place_t place)
{
    if (!key || key > landmarks.highest_key)
        return;
    if (!landmarks.all)
        landmarks.all = wmem_alloc_array(file_scope(), landmark_t, MOST_LANDMARKS);
    landmark.key = key;
    landmark.place = place;
    landmarks.all[landmarks.count++] = landmark;
    while (landmarks.count == MOST_LANDMARKS)
        thin_out();
}

static place_t place_of(const sighting_t *sighting, clue_role_t role)
{
    if (sighting->kind == SIGHTING_LEG)
        return PLACE_AMID;
    return role == CLUE_REQUEST ? PLACE_BEFORE : role == CLUE_NONE ? PLACE_ABOUT : PLACE_AFTER;
}

void landmarks_take(const sighting_t *sighting, const tap_t *tap, const frame_t *frame)
{
    if (!are_kept)
        return;
    const clue_t clue = clue_of(sighting);
    landmark_t landmark = {.stamp = frame->stamp,
                           .frame = frame->number,
                           .on_leg = sighting->kind == SIGHTING_LEG && sighting->leg->interface != VIA_RANAP};
    place_t place = place_of(sighting, clue.role);
    if (clue.role != CLUE_NONE || sighting->kind == SIGHTING_RANAP)
        add(landmark, clue.imsi, place);
    if (clue.role == CLUE_REQUEST || clue.role == CLUE_LOOKUP)
        add(landmark, clue.area, place);
    if (place == PLACE_AFTER && sighting->carrier.tlli)
        add(landmark, clue_identity(tlli_key(sighting->carrier.tlli)), place);
    if (clue.role == CLUE_CONTEXT_REQUEST && clue.claim)
        add(landmark, clue_identity(ptmsi_key((uint32_t)sighting->leg->identity)), place);
    cues_t cues;
    cues_of(&cues, sighting, tap);
    for (const cue_t *cue = cues.all; cue < cues.all + cues.count; cue++)
        if (cue->role != CUE_DENIAL && cue->kind != PAIR_SACK && cue->kind != PAIR_ALIVE)
            add(landmark, digest_add(DIGEST_START, &cue->key, sizeof cue->key),
                cue->role == CUE_CAUSE ? PLACE_BEFORE : PLACE_AMID);
    landmark.is_rare = true;
    add(landmark, clue.claim, place);
}
