"""How keenly the pilot steers: from 0, which lets the waves' yaw pass, to 1, which meets it."""

from typing import Annotated

from pydantic import BeforeValidator, Field

RESPONSES = {"economy": 0.0, "normal": 0.5, "performance": 1.0}


def _may_be_named(response: object) -> object:
    if isinstance(response, bool) or (isinstance(response, str) and response.isalpha()):
        if response not in RESPONSES:
            raise ValueError(f"use {', '.join(RESPONSES)}, or a number from 0 to 1")
        return RESPONSES[str(response)]
    return response


Response = Annotated[float, Field(ge=0, le=1), BeforeValidator(_may_be_named)]
