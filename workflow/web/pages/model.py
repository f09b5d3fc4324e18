"""A model's data and drawing."""

from starlette.responses import Response

from ....catalog.exchange.resolving import ResolvedModel
from ....catalog.fields import record_fields
from ....catalog.leaves import leaves
from ....catalog.records import ErrorCaseRecord, ReliefRecord
from ...assessment.models.inputs import meshing_geometry
from ...assessment.models.part_inputs import parts_of
from ...documents.model_page import ModelPage, gear_rows, saved_stage_rows
from ...editing.exchange import write_with_materials
from ...presenting.output import file_stem
from ..common.forms import HOB, OTHERS
from ..common.visit import Visit
from ..common.work import drawing, stored_subject


def show(visit: Visit) -> Response:
    model, words = visit.model(), visit.words
    subject, overview = stored_subject(model, visit.site.db)
    record = model.record
    rows = gear_rows(words, subject), saved_stage_rows(words, subject)
    values = {".".join(path): value for path, value in leaves(record).items()}
    return visit.page(
        "model_data.html",
        model=model,
        subject=subject,
        overview=overview,
        page=ModelPage(subject, record.designation, *rows, drawing(words, record.gear)),
        given_parts=parts_of(record.parts),
        drafts=visit.site.unsaved_drafts(record.designation),
        has_teeth=meshing_geometry(record.gear) is not None,
        declared={key: values[key] for key in ("wp_limit_um", *OTHERS, "gear.name") if key in values},
        depth_keys=[key for key in ReliefRecord.model_fields if key.endswith("_um")],
        error_keys=[field.key for field in record_fields(ErrorCaseRecord) if field.is_number],
        hob={key: values[key] for key in HOB if key in values},
    )


def download(visit: Visit) -> Response:
    return model_file(visit, visit.model())


def model_file(visit: Visit, model: ResolvedModel) -> Response:
    path = visit.site.new_folder() / f"{file_stem(model.record.designation)}.toml"
    write_with_materials(model.record, filter(None, (model.wheel_material, model.worm_material)), path)
    return visit.download(path)
