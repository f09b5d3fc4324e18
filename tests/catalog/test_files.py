import os

import pytest

from spiroid.catalog.errors import CatalogError
from spiroid.catalog.files import read_text, write_atomically


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Model;Torque, Н·м\n", "cp1251"),
        ("Model;Mass\nRZА-С-2000;18\n", "cp1251"),
        ("Model;Note\nX-1;Café, 20 °C, 30 µm\n", "cp1252"),
        ("Модель;Масса, кг\n", "koi8-r"),
        ("Модель;Масса, кг\n", "cp866"),
        ("Модель;Масса, кг\n", "utf-16-le"),
    ],
)
def test_the_encoding_of_a_short_table_is_found(tmp_path, text, encoding):
    (tmp_path / "a").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "a") == (text, encoding)


def test_utf8_with_a_stray_byte_is_not_garbled_into_a_code_page(tmp_path):
    (tmp_path / "a").write_bytes("Модель;Масса\n".encode() + b"Caf\xe9;1\n")
    with pytest.raises(CatalogError, match="not text in utf-8, from line 2"):
        read_text(tmp_path / "a")


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_atomically(path := tmp_path / "out" / "a.txt", b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(CatalogError, match="No space left"):
        write_atomically(path, b"new")
    assert [file.read_bytes() for file in path.parent.iterdir()] == [b"old"]


def test_a_write_keeps_a_link_and_the_permissions(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    write_atomically(tmp_path / "link", b"new")
    assert ((tmp_path / "real").read_bytes(), (tmp_path / "real").stat().st_mode & 0o777) == (b"new", 0o600)


def test_only_a_file_is_replaced(tmp_path):
    with pytest.raises(CatalogError, match="not a file"):
        write_atomically(tmp_path, b"new")
