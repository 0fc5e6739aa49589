# Turns the glibconfig.h of 64-bit Linux into that of 64-bit Windows, where a long has 32 bits.
s/^typedef \(un\)\?signed long /&long /
s/val##\(U\?\)L)/val##\1LL)/
/_\(MODIFIER\|FORMAT\)\b/s/"l/"ll/
s/^\(#define GLIB_SIZEOF_LONG\) .*/\1 4/
/^#define G_M\(AX\|IN\)S\?SIZE\b/{s/G_MAXULONG/G_MAXUINT64/;s/G_M\(AX\|IN\)LONG/G_M\1INT64/}
/^#define G\(POINTER_TO_U\?INT\|U\?INT_TO_POINTER\)/s/(g\(u\?\)long)/(g\1int64)/
/^#define GU\?LONG_TO_[LB]E/s/INT64/INT32/

s/^#define G_OS_UNIX/#define G_OS_WIN32\n#define G_PLATFORM_WIN32/
s/G_THREADS_IMPL_POSIX/G_THREADS_IMPL_WIN32/
s/^typedef int GPid/typedef void *GPid/
/^#define \(GLIB_HAVE_ALLOCA_H\|GLIB_USING_SYSTEM_PRINTF\|G_VA_COPY_AS_ARRAY\|G_HAVE_GNUC_VISIBILITY\)/d
# The plugin needs none of these, and must not get Linux's.
/^#define \(GLIB_SYSDEF_\(AF\|MSG\)_\|G_MODULE_SUFFIX\|G_PID_FORMAT\|G_POLLFD_FORMAT\)/d
/^#define G_\(DIR\|SEARCHPATH\)_SEPARATOR/d
