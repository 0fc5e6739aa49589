#include "naming/spelling.h"

#include <wsutil/inet_addr.h>

#define MOST_PARTS 5
#define DIGITS "0123456789"

typedef struct {
    uint64_t parts[MOST_PARTS];
    unsigned count;
    size_t mnc_digits;
} numbers_t;

thing_t thing_called(const char *word)
{
    static const char *const words[THING_COUNT] = {
        [THING_ANY] = " value id identity identifier key node ",
        [THING_ADDRESS] = " address ip ipaddress ipv4 ipv6 ",
        [THING_POINT_CODE] = " pointcode pc spc ",
        [THING_TITLE] = " globaltitle gt ",
        [THING_AREA] = " area routingarea rai ra ",
        [THING_CELL] = " cell cgi sai ",
        [THING_MODEL] = " tac model ",
    };
    label_t letters = {" "};
    for (size_t end = 1; *word && end < sizeof letters.text - 2; word++)
        if (g_ascii_isalnum(*word))
            letters.text[end++] = g_ascii_tolower(*word);
    g_strlcat(letters.text, " ", sizeof letters.text);
    thing_t thing = THING_ANY;
    while (thing < THING_COUNT && !strstr(words[thing], letters.text))
        thing++;
    return thing;
}

static bool spell_address(const char *value, label_t *spelling)
{
    ws_in4_addr four;
    ws_in6_addr six;
    if (ws_inet_pton4(value, &four))
        ws_inet_ntop4(&four, spelling->text, sizeof spelling->text);
    else if (ws_inet_pton6(value, &six))
        ws_inet_ntop6(&six, spelling->text, sizeof spelling->text);
    else
        return false;
    return true;
}

/* "320", "0x140", "+999 0002", "001-01-1-2 CI 7". A spreadsheet may have dropped leading zeros, or added ".0". */
static numbers_t numbers_in(const char *value)
{
    numbers_t numbers = {0};
    GString *text = g_string_ascii_down(g_string_new(value + (value[0] == '+')));
    g_string_replace(text, " ", "", 0);
    g_string_replace(text, "ci", "-", 1);
    g_string_replace(text, "sac", "-", 1);
    if (g_str_has_suffix(text->str, ".0") || g_str_has_suffix(text->str, ",0"))
        g_string_truncate(text, text->len - 2);
    char *at = text->str;
    for (; numbers.count < MOST_PARTS && g_ascii_isdigit(*at); at += *at == '-' && at[1]) {
        if (numbers.count == 1)
            numbers.mnc_digits = strspn(at, DIGITS);
        numbers.parts[numbers.count++] = g_ascii_strtoull(at, &at, g_str_has_prefix(at, "0x") ? 16 : 10);
    }
    numbers.count = *at ? 0 : numbers.count;
    g_string_free(text, true);
    return numbers;
}

static label_t spelt(thing_t thing, uint64_t number)
{
    return label_printf("%d %" PRIu64, thing, number);
}

static unsigned spell_numbers(thing_t thing, numbers_t numbers, label_t *spellings)
{
    static const thing_t plain[] = {THING_POINT_CODE, THING_TITLE, THING_MODEL};
    const uint64_t *part = numbers.parts;
    unsigned count = 0;
    FOR_EACH (thing_t, each, plain)
        if (numbers.count == 1 && (thing == THING_ANY || thing == *each))
            spellings[count++] = spelt(*each, part[0]);
    if (numbers.count == 3 && (thing == THING_ANY || thing == THING_POINT_CODE)) {
        if (part[0] < 8 && part[1] < 256 && part[2] < 8) /* ITU's 3-8-3 bits */
            spellings[count++] = spelt(THING_POINT_CODE, part[0] << 11 | part[1] << 3 | part[2]);
        if (part[0] < 256 && part[1] < 256 && part[2] < 256)
            spellings[count++] = spelt(THING_POINT_CODE, part[0] << 16 | part[1] << 8 | part[2]);
    }
    thing_t place = numbers.count == 4 ? THING_AREA : THING_CELL;
    if (numbers.count >= 4 && (thing == THING_ANY || thing == place))
        spellings[count++] = label_printf("%d %" PRIu64 " %0*" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64, place,
                                          part[0], numbers.mnc_digits > 2 ? 3 : 2, part[1], part[2], part[3], part[4]);
    return count;
}

unsigned spellings_of(thing_t thing, const char *value, label_t spellings[MOST_SPELLINGS])
{
    if ((thing == THING_ANY || thing == THING_ADDRESS) && spell_address(value, spellings))
        return 1;
    /* As the reports print it: "PC 320". */
    size_t word = strcspn(value, DIGITS "+");
    if (word == 0)
        return spell_numbers(thing, numbers_in(value), spellings);
    thing_t named = thing_called(label_printf("%.*s", (int)word, value).text);
    return named == THING_COUNT ? 0 : spell_numbers(named, numbers_in(value + word), spellings);
}
