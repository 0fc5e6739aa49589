#include "naming/name_files.h"

#include "base/text_file.h"
#include "naming/sheet.h"
#include "naming/spelling.h"

#include <wsutil/filesystem.h>
#include <wsutil/report_message.h>

#define KIND "table of names"
#define LISTED_FAULTS 10
#define MOST_COLUMNS 64

typedef struct {
    wmem_map_t *names;
    wmem_allocator_t *scope;
    int name_column;              /* ABSENT until a header says */
    int kind_column;              /* the same */
    thing_t things[MOST_COLUMNS]; /* of the header's columns */
} reader_t;

/* Without what would steer a terminal or turn the text round, and no longer than a label. */
static char *as_plain_text(wmem_allocator_t *scope, const char *name)
{
    GString *plain = g_string_new("");
    for (; *name && plain->len + (size_t)(g_utf8_next_char(name) - name) < sizeof(label_t);
         name = g_utf8_next_char(name)) {
        gunichar character = g_utf8_get_char(name);
        g_string_append_unichar(plain, g_unichar_isgraph(character) && !g_unichar_isspace(character) ? character : ' ');
    }
    char *kept = wmem_strdup(scope, g_strstrip(plain->str));
    g_string_free(plain, true);
    return kept;
}

static bool add_name(const reader_t *reader, thing_t thing, const char *value, const char *name)
{
    label_t spellings[MOST_SPELLINGS];
    unsigned count = spellings_of(thing, value, spellings);
    for (unsigned i = 0; i < count; i++)
        wmem_map_insert(reader->names, wmem_strdup(reader->scope, spellings[i].text),
                        as_plain_text(reader->scope, name));
    return count > 0;
}

/* "192.0.2.1 name alias", or "2-320 name" with the network indicator first. epan's own table of hosts will not do, as
 * it also learns from the DNS. */
static void read_pairs(const reader_t *reader, char *path, thing_t thing)
{
    char *text = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? text_file_read(path, "file of names") : NULL;
    char **lines = text_lines(text ? text : "");
    for (char **line = lines; *line; line++) {
        char *value = g_strstrip(*line);
        value[strcspn(value, "#")] = '\0';
        char *name = value + strcspn(value, " \t");
        if (!*name || !g_utf8_validate(name, -1, NULL))
            continue;
        *name++ = '\0';
        g_strstrip(name)[strcspn(name, " \t")] = '\0';
        add_name(reader, thing, thing == THING_POINT_CODE && strchr(value, '-') ? strchr(value, '-') + 1 : value, name);
    }
    g_strfreev(lines);
    g_free(text);
    g_free(path);
}

void name_files_read_wiresharks(wmem_map_t *names, wmem_allocator_t *scope)
{
    static const struct file {
        const char *name;
        thing_t thing;
    } files[] = {{"hosts", THING_ADDRESS}, {"ss7pcs", THING_POINT_CODE}};
    const reader_t reader = {.names = names, .scope = scope};
    FOR_EACH (struct file, file, files) {
        read_pairs(&reader, get_datafile_path(file->name), file->thing);
        read_pairs(&reader, get_persconffile_path(file->name, false), file->thing);
        read_pairs(&reader, get_persconffile_path(file->name, true), file->thing);
    }
}

static const char *cell_at(const row_t *row, int column)
{
    return column >= 0 && (unsigned)column < row->cells->len ? row->cells->pdata[column] : "";
}

static int column_titled(const row_t *row, const char *title)
{
    for (int i = 0; i < (int)row->cells->len; i++)
        if (g_ascii_strcasecmp(cell_at(row, i), title) == 0)
            return i;
    return ABSENT;
}

static bool take_header(reader_t *reader, const row_t *row)
{
    if (column_titled(row, "name") == ABSENT)
        return false;
    reader->name_column = column_titled(row, "name");
    reader->kind_column = MAX(column_titled(row, "kind"), column_titled(row, "type"));
    for (int i = 0; i < MOST_COLUMNS; i++)
        reader->things[i] = thing_called(cell_at(row, i));
    return true;
}

static const char *fault_of_value(const char *value)
{
    bool is_rounded = g_regex_match_simple("^[0-9][0-9.,]*E\\+?[0-9]+$", value, G_REGEX_CASELESS, 0);
    return is_rounded ? "has been rounded by a spreadsheet; format the column as text and enter it again"
                      : "is no address, point code, global title, routing area, cell or TAC";
}

/* Each returns what is wrong with the row, or an empty text. */
static sentence_t take_value(const reader_t *reader, thing_t thing, const char *value, const char *name)
{
    if (!value[0] || !name[0] || add_name(reader, thing == THING_COUNT ? THING_ANY : thing, value, name))
        return (sentence_t){""};
    return sentence_printf("\"%s\" %s", as_plain_text(reader->scope, value), fault_of_value(value));
}

static sentence_t take_by_header(const reader_t *reader, const row_t *row)
{
    sentence_t fault = {""};
    for (int i = 0; i < MOST_COLUMNS; i++) {
        thing_t thing =
            reader->things[i] == THING_ANY ? thing_called(cell_at(row, reader->kind_column)) : reader->things[i];
        const sentence_t found = reader->things[i] == THING_COUNT
                                     ? (sentence_t){""}
                                     : take_value(reader, thing, cell_at(row, i), cell_at(row, reader->name_column));
        fault = found.text[0] ? found : fault;
    }
    return fault;
}

/* "VALUE, NAME" or "KIND, VALUE, NAME". */
static sentence_t take_plain(const reader_t *reader, const row_t *row)
{
    int first = 0;
    while (!cell_at(row, first)[0])
        first++;
    thing_t thing = thing_called(cell_at(row, first));
    first += thing != THING_COUNT;
    if (!cell_at(row, first + 1)[0])
        return sentence_printf("a value and a name are due");
    return take_value(reader, thing, cell_at(row, first), cell_at(row, first + 1));
}

static bool is_utf8(const row_t *row)
{
    for (int i = 0; i < (int)row->cells->len; i++)
        if (!g_utf8_validate(cell_at(row, i), -1, NULL))
            return false;
    return true;
}

/* What stands above a header is a title. */
static unsigned first_row(reader_t *reader, const GArray *rows)
{
    for (unsigned i = 0; i < rows->len; i++)
        if (take_header(reader, &g_array_index(rows, row_t, i)))
            return i + 1;
    return 0;
}

void name_files_read_table(const char *path, wmem_map_t *names, wmem_allocator_t *scope)
{
    char *text = text_file_read(path, KIND);
    GArray *rows = sheet_rows(text ? text : "");
    reader_t reader = {.names = names, .scope = scope, .name_column = ABSENT};
    unsigned faults = 0;
    for (unsigned i = first_row(&reader, rows); i < rows->len; i++) {
        const row_t *row = &g_array_index(rows, row_t, i);
        if (take_header(&reader, row))
            continue;
        const sentence_t fault = !is_utf8(row) ? sentence_printf("it is not UTF-8; save the table as \"CSV UTF-8\"")
                                 : reader.name_column == ABSENT ? take_plain(&reader, row)
                                                                : take_by_header(&reader, row);
        if (fault.text[0] && ++faults <= LISTED_FAULTS)
            report_failure("gmm_rau: " KIND " %s, line %u: %s", path, row->line, fault.text);
    }
    if (text && faults == 0 && wmem_map_size(names) == 0)
        report_failure("gmm_rau: " KIND " %s names nothing; a header needs a column such as address, gt or value",
                       path);
    g_array_unref(rows);
    g_free(text);
}
