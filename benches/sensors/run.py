#!/usr/bin/env python3
"""Mosaics and packed cells at 1080p beside OpenCV, FFmpeg and a copy: one thread, AVX2, interleaved, medians.

Needs `pip install av opencv-python-headless`. Each result is checked before it is timed.
"""

import ctypes
import os
import statistics
import subprocess
import time
from pathlib import Path

os.environ["OPENCV_CPU_DISABLE"] = "AVX512-SKX,AVX512-ICL"
import av
import cv2
import numpy as np

WIDTH, HEIGHT, ROUNDS = 1920, 1080, 101
HERE = Path(__file__).resolve().parent

flags = {**os.environ, "RUSTFLAGS": "--cfg disable_dispatch_avx512"}
subprocess.run(["cargo", "build", "--release", "--quiet", "--target-dir", "target"], cwd=HERE, env=flags, check=True)
library = ctypes.CDLL(HERE / "target/release/libpixel_layout_sensors.so")
library.convert.restype = ctypes.c_bool

cv2.setNumThreads(1)
avutil = ctypes.CDLL(next(line.split()[-1] for line in open("/proc/self/maps") if "libavutil" in line))
AV_CPU_FLAG_AVX512, AV_CPU_FLAG_AVX512ICL = 0x100000, 0x200000
avutil.av_force_cpu_flags(avutil.av_get_cpu_flags() & ~(AV_CPU_FLAG_AVX512 | AV_CPU_FLAG_AVX512ICL))
random = np.random.default_rng(1)


class Picture(ctypes.Structure):
    _fields_ = [
        ("text", ctypes.c_char_p),
        ("text_len", ctypes.c_size_t),
        ("bytes", ctypes.c_void_p),
        ("len", ctypes.c_size_t),
    ]


def ours(source, source_layout, target, target_layout):
    """Converts once, and gives the call that does so again."""
    sides = [
        ctypes.pointer(Picture(text.encode(), len(text), array.ctypes.data, array.nbytes))
        for array, text in [(source, source_layout), (target, target_layout)]
    ]
    assert library.convert(*sides, WIDTH, HEIGHT)
    return lambda: library.convert(*sides, WIDTH, HEIGHT)


def race(job, call, peer, their_call):
    samples = [], []
    for _ in range(ROUNDS):
        for contender, times in zip([call, their_call], samples):
            # Each contender starts from the caches that it leaves itself.
            contender()
            start = time.perf_counter()
            contender()
            times.append(time.perf_counter() - start)
    own, theirs = map(statistics.median, samples)
    print(f"| {job} | {own * 1e3:.2f} | {peer} | {theirs * 1e3:.2f} | {theirs / own:.2f} |")


def mosaics():
    # OpenCV names a mosaic by its second row and column.
    for name, kind, layout, channels, code in [
        ("bayer_rggb8", np.uint8, "Bgr8", 3, cv2.COLOR_BayerBG2BGR),
        ("bayer_rggb8", np.uint8, "Bgra8", 4, cv2.COLOR_BayerBG2BGRA),
        ("bayer_rggb16", np.uint16, "bgr48", 3, cv2.COLOR_BayerBG2BGR),
    ]:
        mosaic = random.integers(0, np.iinfo(kind).max, (HEIGHT, WIDTH), kind, endpoint=True)
        colors = np.zeros((HEIGHT, WIDTH, channels), kind)
        call = ours(mosaic, name, colors, layout)
        # OpenCV rounds ties up, and repeats the pixels next to the edges.
        assert np.abs(cv2.cvtColor(mosaic, code).astype(int) - colors)[1:-1, 1:-1].max() <= 1
        their_call = lambda: cv2.cvtColor(mosaic, code, colors)
        race(f"{name} to {layout}", call, "OpenCV", their_call)
        if channels == 3:
            sharp = ours(mosaic, f"{name} malvar", colors, layout)
            race(f"{name} malvar to {layout}", sharp, "OpenCV's bilinear", their_call)


def v210():
    # FFmpeg's encoder avoids the codes that SDI reserves.
    planes = random.integers(4, 1020, 2 * WIDTH * HEIGHT, np.uint16)
    frame = av.VideoFrame(WIDTH, HEIGHT, "yuv422p10le")
    for plane, codes in zip(frame.planes, np.split(planes, [WIDTH * HEIGHT, WIDTH * HEIGHT * 3 // 2])):
        plane.update(codes)
    encoder, decoder = codecs = [av.CodecContext.create("v210", mode) for mode in "wr"]
    for codec in codecs:
        codec.width, codec.height, codec.pix_fmt, codec.thread_count = WIDTH, HEIGHT, "yuv422p10le", 1
    [packet] = encoder.encode(frame)
    cells, back = np.zeros(packet.size, np.uint8), np.zeros_like(planes)
    pack, unpack = ours(planes, "yuv422p10le", cells, "v210"), ours(cells, "v210", back, "yuv422p10le")
    assert cells.tobytes() == bytes(packet) and (back == planes).all()
    race("v210 to yuv422p10le", unpack, "FFmpeg", lambda: decoder.decode(packet))
    race("yuv422p10le to v210", pack, "FFmpeg", lambda: encoder.encode(frame))


def mipi():
    cells = random.integers(0, 256, (WIDTH * HEIGHT // 4, 5), np.uint8)
    codes = cells[:, :4].astype(int) << 2 | cells[:, 4:] >> np.array([0, 2, 4, 6]) & 3
    words, other = np.zeros(codes.shape, np.uint16), codes.astype(np.uint16)
    for layout, expected in [("gray10", codes), ("gray16", np.rint(codes * 65535 / 1023))]:
        call = ours(cells, "Y10P", words, layout)
        assert (words == expected).all()
        race(f"Y10P to {layout}", call, "a copy of the result", lambda: np.copyto(words, other))


print(f"OpenCV {cv2.__version__}, FFmpeg {av.ffmpeg_version_info}")
print("| job | ms | peer | ms | our speed ÷ the peer's |\n| --- | ---: | --- | ---: | ---: |")
mosaics()
v210()
mipi()
