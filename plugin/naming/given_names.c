#include "naming/given_names.h"

#include "base/settings.h"
#include "naming/name_files.h"
#include "naming/spelling.h"

#define SHARED_ADDRESS GUINT_TO_POINTER(UINT32_MAX)
#define MOST_WORDS 5

static wmem_allocator_t *scope;
/* By spelling. The user's table counts first. */
static wmem_map_t *from_table, *from_wireshark;
/* By address: its point code and 1 more, or SHARED_ADDRESS. */
static wmem_map_t *point_codes;

void given_names_free(void)
{
    g_clear_pointer(&scope, wmem_destroy_allocator);
}

void given_names_load(void)
{
    given_names_free();
    scope = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);
    from_table = wmem_map_new(scope, g_str_hash, g_str_equal);
    from_wireshark = wmem_map_new(scope, g_str_hash, g_str_equal);
    point_codes = wmem_map_new(scope, g_str_hash, g_str_equal);
    name_files_read_wiresharks(from_wireshark, scope);
    if (settings.names_file && settings.names_file[0])
        name_files_read_table(settings.names_file, from_table, scope);
}

void given_names_take_point_code(const char *host, uint32_t point_code)
{
    void *known = wmem_map_lookup(point_codes, host);
    void *given = GUINT_TO_POINTER(point_code + 1);
    if (known != given)
        wmem_map_insert(point_codes, known ? host : wmem_strdup(scope, host), known ? SHARED_ADDRESS : given);
}

bool has_given_names(void)
{
    return scope && wmem_map_size(from_table) + wmem_map_size(from_wireshark) > 0;
}

static const char *look_up(wmem_map_t *names, thing_t thing, const char *value)
{
    label_t spellings[MOST_SPELLINGS];
    return value && spellings_of(thing, value, spellings) ? wmem_map_lookup(names, spellings[0].text) : NULL;
}

const char *name_of_value(const char *value)
{
    return has_given_names() ? look_up(from_table, THING_ANY, value) : NULL;
}

/* "ADDRESS PC n GT digits" or "ADDRESS host", of which any part may be missing. */
typedef struct {
    const char *address, *point_code, *title, *diameter_host;
} node_parts_t;

static node_parts_t parts_of(char **words)
{
    node_parts_t parts = {0};
    for (char **word = words; *word; word++) {
        if (g_str_equal(*word, "PC") && word[1])
            parts.point_code = *++word;
        else if (g_str_equal(*word, "GT") && word[1])
            parts.title = *++word;
        else
            *(word == words ? &parts.address : &parts.diameter_host) = *word;
    }
    return parts;
}

/* The most particular part decides. An STP's name would point at the wrong box. */
static const char *name_in(wmem_map_t *names, const node_parts_t *parts)
{
    const char *name = look_up(names, THING_TITLE, parts->title);
    name = name ? name : look_up(names, THING_POINT_CODE, parts->point_code);
    if (name || !parts->address ||
        (parts->point_code && wmem_map_lookup(point_codes, parts->address) == SHARED_ADDRESS))
        return name;
    return look_up(names, THING_ADDRESS, parts->address);
}

label_t name_of_node(const char *node)
{
    const char *last = node ? strrchr(node, ' ') : NULL;
    if (!node || (!has_given_names() && (!last || !strchr(last, '.'))))
        return (label_t){""};
    char **words = g_strsplit(node, " ", MOST_WORDS);
    const node_parts_t parts = parts_of(words);
    const char *given = has_given_names() ? name_in(from_table, &parts) : NULL;
    given = given || !has_given_names() ? given : name_in(from_wireshark, &parts);
    label_t name = label_copy(given ? given : "");
    if (!given && parts.diameter_host && strchr(parts.diameter_host, '.'))
        name = label_copy(parts.diameter_host);
    g_strfreev(words);
    return name;
}

sentence_t with_name(const char *value, const char *name)
{
    sentence_t text;
    if (name && name[0] && !(strchr(name, '.') && g_str_has_suffix(value, name)))
        return sentence_printf("%s (%s)", name, value);
    g_strlcpy(text.text, value, sizeof text.text);
    return text;
}

sentence_t node_with_name(const char *node)
{
    return with_name(node ? node : "", name_of_node(node).text);
}

sentence_t value_with_name(const char *value)
{
    return with_name(value, name_of_value(value));
}
