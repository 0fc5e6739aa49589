"""The ciphers of a build without libosmogsm, against that library and the specifications' test data."""
import ctypes
import random
import subprocess

import pytest
from harness import CAPTURES, ROOT, command, json_lines

OSMOCOM = ctypes.CDLL("libosmogsm.so")
OSMOCOM.gprs_cipher_gen_input_ui.restype = ctypes.c_uint32
LONGEST = 1523


class Key(ctypes.Structure):
    _fields_ = [("octets", ctypes.c_uint8 * 16), ("length", ctypes.c_uint8)]


class Input(ctypes.Structure):
    _fields_ = [*((name, ctypes.c_uint32) for name in ("iov_ui", "overflow", "sapi", "sequence")), ("downlink", ctypes.c_bool)]


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    library = tmp_path_factory.mktemp("ciphers") / "own.so"
    glib = subprocess.check_output(["pkgconf", "--cflags", "--libs", "glib-2.0"], text=True).split()
    subprocess.run(["cc", "-shared", "-fPIC", "-O2", "-I.", "cipher/gea_own.c", "cipher/kasumi.c", *glib, "-o", library],
                   cwd=ROOT / "plugin", check=True)
    ciphers = ctypes.CDLL(str(library))
    ciphers.gea_keystream.restype = ctypes.c_bool
    return ciphers


def keystream(own, key, given, length):
    """None if it is refused."""
    stream = ctypes.create_string_buffer(length + 8)
    done = own.gea_keystream(ctypes.byref(Key(tuple(key), len(key))), ctypes.byref(given), stream, ctypes.c_size_t(length))
    assert stream.raw[length:] == bytes(8)
    return stream.raw[:length] if done else None


# Test data of TS 55.217 and 55.226, as libosmocore's tests quote them. The start of each stream.
@pytest.mark.parametrize("key, start, downlink, due", [
    ("2BD6459F82C5BC00", 0x8E9421A3, False, "5F359709DE950D0105B17B6C90194280F880B48DCCDC2AFEED415DBEF4354EEBB21D07"),
    ("EFA8B2229E720C2A", 0x4BDBD5E5, True, "4718A2ADFC90590949DDADAB406EC3B925F1AF1214673909DAAB96BB4C18B1374BB1E9"),
    ("D3C5D592327FB11C4035C6680AF8C6D1", 0x0A3A59B4, False, "6E217CE41EBEFB5EC8094C15974290065E42BABC9AE35654A53085"),
    ("A4496A64DF4F399F3B4506814A3E07A1", 0xEB04ADE2, True, "2AEB5970FB06B718027D048488AAF24FB3B74EA4A6B1242FF85B10")])
def test_the_published_streams(own, key, start, downlink, due):
    assert keystream(own, bytes.fromhex(key), Input(start ^ 2**31, downlink=downlink), len(due) // 2) == bytes.fromhex(due)


@pytest.mark.parametrize("algorithm, key_length", [(3, 8), (4, 16)], ids=["GEA3", "GEA4"])
def test_streams_are_those_of_libosmogsm(own, algorithm, key_length):
    dice = random.Random(algorithm)
    for length in [*range(LONGEST + 2), *(dice.randrange(100) for _ in range(3000))]:
        key = dice.randbytes(key_length)
        given = Input(dice.getrandbits(32), dice.getrandbits(23) << 9, dice.getrandbits(4), dice.getrandbits(9),
                      dice.getrandbits(1))
        start = OSMOCOM.gprs_cipher_gen_input_ui(ctypes.c_uint32(given.iov_ui), given.sapi, given.sequence,
                                                 ctypes.c_uint32(given.overflow))
        due = ctypes.create_string_buffer(length)
        refused = OSMOCOM.gprs_cipher_run(due, length, algorithm, key, ctypes.c_uint32(start), given.downlink)
        assert keystream(own, key, given, length) == (None if refused else due.raw) and bool(refused) == (length > LONGEST)


def test_derived_keys_are_those_of_libosmogsm(own):
    dice = random.Random(1)
    for _ in range(1000):
        ck, ik, derived = dice.randbytes(16), dice.randbytes(16), [Key(), Key()]
        own.gea_derive_keys(ck, ik, *map(ctypes.byref, derived))
        kc, kc128 = ctypes.create_string_buffer(8), ctypes.create_string_buffer(16)
        OSMOCOM.osmo_auth_c3(kc, ck, ik)
        OSMOCOM.osmo_kdf_kc128(ck, ik, kc128)
        assert [bytes(key.octets[:key.length]) for key in derived] == [kc.raw, kc128.raw]


def test_a_build_without_libosmogsm_deciphers(tmp_path):
    for step in (["-S", ROOT, "-B", tmp_path, "-DGMM_RAU_DECIPHER=OFF", "-DCMAKE_BUILD_TYPE=Debug"], ["--build", tmp_path]):
        subprocess.run(["cmake", *step], check=True, capture_output=True)
    result = command("report", "--json", "--keys", CAPTURES / "ciphered-gea3.keys", CAPTURES / "ciphered-gea3.pcap",
                     program=tmp_path / "gmm-rau")
    assert [record["outcome"] for record in json_lines(result.stdout)] == ["accepted"]
    assert b"libosmogsm.so" not in (tmp_path / "gmm_rau.so").read_bytes()
