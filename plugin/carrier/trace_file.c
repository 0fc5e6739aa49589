#include "carrier/trace_file.h"

#include "base/octets.h"

#include <wiretap/wtap.h>

/* Wireshark exports these, but installs no usable header for them, nor one with the members of an open file. */
WS_DLL_PUBLIC int64_t file_seek(FILE_T stream, int64_t offset, int whence, int *error);
WS_DLL_PUBLIC int64_t file_tell(FILE_T stream);
WS_DLL_PUBLIC int file_getc(FILE_T stream);
#define STREAM_OF(file) (*(FILE_T *)(file))

#define READER "3GPP TS 32.423"
#define LONGEST_PIECE 4096

typedef struct {
    int64_t offset;
    traced_ue_t ue;
} session_t;

typedef struct {
    GArray *sessions;  /* by their offsets */
    GByteArray *first; /* the start of the first message */
} index_t;

static wtap_open_routine_t open_as_wireshark;
/* The GUI opens other files too, for a preview. */
static index_t last_opened, in_use;
static bool is_new_capture;

static void index_clear(index_t *index)
{
    g_clear_pointer(&index->sessions, g_array_unref);
    g_clear_pointer(&index->first, g_byte_array_unref);
}

/* Of the tag in `piece`. NULL if it has none; else the caller frees it. */
static char *attribute(const char *piece, const char *name)
{
    for (const char *found = piece; (found = strstr(found + 1, name));) {
        const char *sign = found + strlen(name) + strspn(found + strlen(name), " \t\r\n");
        const char *quote = *sign == '=' ? sign + 1 + strspn(sign + 1, " \t\r\n") : "";
        const char *end = *quote == '"' || *quote == '\'' ? strchr(quote + 1, *quote) : NULL;
        if (end && g_ascii_isspace(found[-1]))
            return g_strstrip(g_strndup(quote + 1, (size_t)(end - quote - 1)));
    }
    return NULL;
}

static uint32_t digest_of_attributes(const char *piece, const char *one, const char *other)
{
    char *values[] = {attribute(piece, one), attribute(piece, other)};
    uint32_t digest = DIGEST_START;
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        digest = values[i] ? digest_add(digest, values[i], strlen(values[i]) + 1) : digest;
        g_free(values[i]);
    }
    return digest | 1;
}

static bool is_tag(const char *piece, const char *name)
{
    return g_str_has_prefix(piece, name) && !g_ascii_isalnum(piece[strlen(name)]);
}

static void take_ue(const char *piece, traced_ue_t *ue)
{
    char *type = attribute(piece, "idType");
    char *value = attribute(piece, "idValue");
    if (value && value[0])
        *ue = (traced_ue_t){type && g_ascii_strcasecmp(type, "IMSI") == 0 ? imsi_parse(value) : 0,
                            digest_of_attributes(piece, "idType", "idValue")};
    g_free(type);
    g_free(value);
}

static GByteArray *octets_in(const char *digits)
{
    GByteArray *octets = g_byte_array_new();
    for (; g_ascii_isxdigit(digits[0]) && g_ascii_isxdigit(digits[1]); digits += 2)
        g_byte_array_append(
            octets, &(uint8_t){(uint8_t)(g_ascii_xdigit_value(digits[0]) << 4 | g_ascii_xdigit_value(digits[1]))}, 1);
    return octets;
}

/* A piece is a tag and the text after it. A recording session that names no UE is still of one. */
static void take_piece(index_t *index, const char *piece, int64_t offset)
{
    if (is_tag(piece, "<traceRecSession")) {
        const session_t session = {offset, {0, digest_of_attributes(piece, "traceSessionRef", "traceRecSessionRef")}};
        g_array_append_val(index->sessions, session);
    } else if (is_tag(piece, "<ue") && index->sessions->len > 0) {
        take_ue(piece, &g_array_index(index->sessions, session_t, index->sessions->len - 1).ue);
    } else if (!index->first && is_tag(piece, "<rawMsg") && strchr(piece, '>')) {
        index->first = octets_in(strchr(piece, '>') + 1);
    }
}

/* As forgiving as Wireshark's reader, which is no XML parser either. */
static index_t index_of(FILE_T stream)
{
    index_t index = {g_array_new(false, false, sizeof(session_t)), NULL};
    char piece[LONGEST_PIECE + 1] = "";
    size_t length = 0;
    int64_t start = 0;
    int sign = 0;
    for (int64_t offset = 0; sign >= 0; offset++) {
        sign = file_getc(stream);
        if (sign == '<' || sign < 0) {
            piece[length] = '\0';
            take_piece(&index, piece, start);
            start = offset;
            length = 0;
        }
        if (length < LONGEST_PIECE)
            piece[length++] = (char)sign;
    }
    return index;
}

/* A pipe has no size, and cannot be read twice. */
static wtap_open_return_val open_and_index(wtap *file, int *error, char **error_text)
{
    wtap_open_return_val result = open_as_wireshark(file, error, error_text);
    int ignored = 0;
    if (result != WTAP_OPEN_MINE || wtap_file_size(file, &ignored) <= 0)
        return result;
    int64_t position = file_tell(STREAM_OF(file));
    index_clear(&last_opened);
    if (file_seek(STREAM_OF(file), 0, SEEK_SET, &ignored) < 0)
        return result;
    last_opened = index_of(STREAM_OF(file));
    return file_seek(STREAM_OF(file), position, SEEK_SET, error) < 0 ? WTAP_OPEN_ERROR : result;
}

static struct open_info *find_reader(void)
{
    for (struct open_info *each = open_routines; each && each->name; each++)
        if (g_str_has_prefix(each->name, READER))
            return each;
    return NULL;
}

void trace_file_register(void)
{
    struct open_info *reader = find_reader();
    if (!reader || open_as_wireshark)
        return;
    open_as_wireshark = reader->open_routine;
    reader->open_routine = open_and_index;
}

void trace_file_start(void)
{
    is_new_capture = true;
}

void trace_file_stop(void)
{
    index_clear(&last_opened);
    index_clear(&in_use);
}

static bool starts_with(const index_t *index, const packet_info *pinfo)
{
    if (!index->first || index->first->len == 0 || frame_encapsulation(pinfo) != WTAP_ENCAP_WIRESHARK_UPPER_PDU)
        return false;
    tvbuff_t *first =
        tvb_new_child_real_data(frame_octets(pinfo), index->first->data, index->first->len, (int)index->first->len);
    return tvb_find_tvb(frame_octets(pinfo), first, 0) >= 0;
}

static void choose_index(const packet_info *pinfo)
{
    if (starts_with(&last_opened, pinfo)) {
        index_clear(&in_use);
        in_use = last_opened;
        last_opened = (index_t){0};
    } else if (!starts_with(&in_use, pinfo)) {
        index_clear(&in_use);
    }
}

traced_ue_t trace_file_ue(const packet_info *pinfo)
{
    if (is_new_capture)
        choose_index(pinfo);
    is_new_capture = false;
    unsigned count = in_use.sessions ? in_use.sessions->len : 0;
    for (unsigned least = 0; least < count;) {
        unsigned middle = (least + count) / 2;
        if (g_array_index(in_use.sessions, session_t, middle).offset <= pinfo->fd->file_off)
            least = middle + 1;
        else
            count = middle;
    }
    return count > 0 ? g_array_index(in_use.sessions, session_t, count - 1).ue : (traced_ue_t){0};
}
