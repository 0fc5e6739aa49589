/* A gettext that translates nothing, for GLib. With INTL_BODY it gives the functions' bodies too. */
#pragma once

#ifndef INTL_BODY
#define INTL_BODY(result) ;
#endif
#ifndef LC_MESSAGES
#define LC_MESSAGES 1729
#endif

/* clang-format off */
char *gettext(const char *text) INTL_BODY(text)
char *dgettext(const char *domain, const char *text) INTL_BODY(text)
char *dcgettext(const char *domain, const char *text, int category) INTL_BODY(text)
char *ngettext(const char *one, const char *many, unsigned long count) INTL_BODY(count == 1 ? one : many)
char *dngettext(const char *domain, const char *one, const char *many, unsigned long count) INTL_BODY(count == 1 ? one : many)
char *textdomain(const char *domain) INTL_BODY(domain ? domain : "messages")
char *bindtextdomain(const char *domain, const char *folder) INTL_BODY(folder)
char *bind_textdomain_codeset(const char *domain, const char *codeset) INTL_BODY(codeset)
