"""Describes the dataclasses and the bearer token in the OpenAPI document."""

import dataclasses
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension, OpenApiSerializerExtension
from drf_spectacular.plumbing import ResolvedComponent, get_class

from sizing.errors import adapter


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "lifecycle.api.access.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class DataclassSchema(OpenApiSerializerExtension):
    target_class = object

    @classmethod
    def _matches(cls, target: Any) -> bool:
        return dataclasses.is_dataclass(get_class(target))

    def get_name(self, auto_schema: Any, direction: str) -> str:
        return str(get_class(self.target).__name__)

    def map_serializer(self, auto_schema: Any, direction: str) -> dict[str, Any]:
        schema = adapter(get_class(self.target)).json_schema(ref_template="#/components/schemas/{model}")
        for name, part in schema.pop("$defs", {}).items():
            auto_schema.registry.register_on_missing(ResolvedComponent(name, ResolvedComponent.SCHEMA, part, name))
        return schema
