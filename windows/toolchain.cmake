# MinGW for the UCRT, which is the C library of the official Wireshark. GMM_RAU_SDK in the environment names the folder
# that make-sdk has filled.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc)
set(CMAKE_C_FLAGS_INIT "-D_UCRT -specs=\"$ENV{GMM_RAU_SDK}/ucrt.specs\"")
set(ENV{PKG_CONFIG_LIBDIR} "$ENV{GMM_RAU_SDK}/lib/pkgconfig")
set(ENV{PKG_CONFIG_PATH} "")
