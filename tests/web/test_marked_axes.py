from tests.cli.test_digitise_command import EXAMPLES, MARKS, PICTURE, UNITS


def test_marks_on_the_axes_are_sent_as_they_are_typed(client, run_json):
    """The same field of other routes holds JSON."""
    words, fields = [*MARKS, *UNITS, "--through", "330,231"], {}
    for option, value in zip(words[::2], words[1::2], strict=True):
        fields.setdefault(option[2:].replace("-", "_"), []).append(str(value))
    chart = {"chart": ("chart.png", (EXAMPLES / "chart.png").read_bytes())}
    answer = client.post("/api/v1/charts/digitise", data=fields, files=chart)
    assert answer.json()["curves"] == run_json(*PICTURE, *words)["curves"] != []
