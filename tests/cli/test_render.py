import pytest

from midicsv_gui.cli.tool import main
from midicsv_gui.formats.files import save
from tests.support.audio import pitch, read_wav, soundfont
from tests.support.songs import melody, song_of


def test_a_sequence_is_rendered_and_a_file_is_replaced_only_on_request(tmp_path, capfd):
    soundfont()
    song, wav = tmp_path / "song.mid", tmp_path / "song.wav"
    save(song_of(melody(69), melody(72), format=2), song)
    command = ["render", str(song), str(wav)]
    assert main(command) == 0
    assert "the first of 2 sequences" in capfd.readouterr().err
    assert main([*command, "--sequence", "2"]) == 2
    assert "--overwrite" in capfd.readouterr().err
    assert pitch(*read_wav(wav)) == pytest.approx(69, abs=0.15)
    assert main([*command, "--sequence", "2", "--overwrite"]) == 0
    assert pitch(*read_wav(wav)) == pytest.approx(72, abs=0.15)
