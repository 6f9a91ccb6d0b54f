"""The HTTP routes under ``/api/v1``."""

from flask import Blueprint, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

from service import json_form, solving
from service.scenario import Scenario, from_query
from service.settings import settings
from solvers import registry
from solvers.errors import EpieconError
from solvers.model import unknown

api = Blueprint("api", __name__)


def requested_scenario(model_id: str) -> Scenario:
    served = settings().model_ids
    if model_id not in served:
        abort(404, unknown("a model", model_id, served))
    return from_query(registry.load(model_id), request.args.items(multi=True))


@api.get("/models")
def models() -> Response:
    described = [json_form.describe(registry.load(each)) for each in settings().model_ids]
    return jsonify(models=described)


@api.get("/<path:model_id>")
def result(model_id: str) -> Response:
    scenario = requested_scenario(model_id)
    solved = solving.solve(scenario.model, scenario.values)
    return Response(json_form.to_json(solved), mimetype="application/json")


@api.errorhandler(EpieconError)
def refuse(error: EpieconError) -> tuple[Response, int]:
    return jsonify(error=str(error)), 400


@api.errorhandler(HTTPException)
def explain(error: HTTPException) -> tuple[Response, int]:
    return jsonify(error=error.description), error.code or 500
