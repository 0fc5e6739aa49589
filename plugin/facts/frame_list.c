#include "facts/frame_list.h"

#include "base/lasting.h"

static bool is_kept;
static wmem_array_t *frames, *notes;

void frame_list_keep(void)
{
    is_kept = true;
}

bool frame_list_is_kept(void)
{
    return is_kept;
}

void frame_list_start(void)
{
    frames = wmem_array_new(lasting_scope(), sizeof(listed_frame_t));
    notes = wmem_array_new(lasting_scope(), sizeof(frame_note_t));
}

void frame_list_add(listed_frame_t frame)
{
    wmem_array_append_one(frames, frame);
}

const listed_frame_t *frame_list_at(unsigned index)
{
    return index < wmem_array_get_count(frames) ? wmem_array_index(frames, index) : NULL;
}

void frame_list_add_note(frame_note_t note)
{
    wmem_array_append_one(notes, note);
}

const frame_note_t *frame_list_note_at(unsigned index)
{
    return index < wmem_array_get_count(notes) ? wmem_array_index(notes, index) : NULL;
}
