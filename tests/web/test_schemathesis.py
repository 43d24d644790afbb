"""Generated requests get no 5xx, and answers that fit the OpenAPI schema.

DUTYPOINT_TEST_REQUESTS sets how many are tried on each route, valid and invalid.
"""

import os

import schemathesis
from hypothesis import HealthCheck, Phase, given, reject, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

REQUESTS = int(os.environ.get("DUTYPOINT_TEST_REQUESTS", "8"))


@st.composite
def drawable(draw, cases):
    """schemathesis now and then hands an upload to its own JSON validator, which cannot take it."""
    try:
        return draw(cases)
    except ValueError as error:
        if "Unsupported type: 'Binary'" not in str(error):
            raise
    return reject()


def try_requests(operation):
    valid, invalid = (
        operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode
    )

    @settings(
        max_examples=REQUESTS, suppress_health_check=list(HealthCheck), phases=[Phase.generate]
    )
    @given(valid | drawable(invalid))
    def send(case):
        # The chart of every pump can outlast the default timeout on a busy machine.
        case.call_and_validate(
            checks=[not_a_server_error, response_schema_conformance], timeout=120
        )

    send()


def test_generated_requests(live_server):
    schema = schemathesis.openapi.from_url(f"{live_server}/openapi.json")
    operations = [result.ok() for result in schema.get_all_operations()]
    assert len(operations) > 30
    for operation in operations:
        try_requests(operation)
