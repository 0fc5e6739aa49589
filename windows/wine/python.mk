# Compiles python.exe in CPython's source folder, for build-python.
CC = x86_64-w64-mingw32ucrt-gcc
CFLAGS = -w -pipe -std=gnu11 -fpermissive -fwrapv
CPPFLAGS = $(addprefix -I,. Include Include/internal Include/internal/mimalloc PC Python Modules/_hacl/include \
                          Modules/_hacl/internal /opt/libraries/include) \
    $(addprefix -D,NDEBUG WIN32 DONT_USE_SEH Py_BUILD_CORE Py_BUILD_CORE_BUILTIN Py_NO_ENABLE_SHARED _Py_HAVE_ZLIB \
                   LZMA_API_STATIC FFI_STATIC_BUILD MS_DLL_ID='"$(VERSION)"' VPATH='"."' PY3_DLLNAME='L"python3"')
LDFLAGS = -municode -static -Wl,--stack,16000000 -L/opt/libraries/lib
LDLIBS = $(addprefix -l,z bz2 lzma ffi bcrypt iphlpapi ole32 oleaut32 pathcch rpcrt4 uuid version ws2_32)

python.exe: $(patsubst %.c,%.o,$(sort $(CORE)) $(addprefix Modules/,$(MODULES)) Programs/python.c)
	$(CC) $(LDFLAGS) $^ $(LDLIBS) -o $@

# Where the interpreter spends its time.
Objects/%.o: CFLAGS += -O1
Python/ceval.o Python/gc.o Python/marshal.o Modules/_sre/sre.o: CFLAGS += -O1
Modules/faulthandler.o: CFLAGS += -std=c11
Modules/getpath.o: CPPFLAGS += -DPREFIX=NULL -DEXEC_PREFIX=NULL -DVERSION=NULL -DPLATLIBDIR='"DLLs"' -DPYDEBUGEXT='""'
Python/pytime.o: CPPFLAGS += -include winsock2.h
