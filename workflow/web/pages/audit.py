"""The audit, its waivers and its report."""

from collections.abc import Callable
from functools import partial
from itertools import groupby

from starlette.responses import Response

from ....templates.messages import Message
from ...assessment.findings.registry import RULES
from ...audit.service import Audit, audit
from ...audit.waivers import unwaive, waive
from ...errors import BAD_INPUT
from ...presenting.output import file_name, prepare_output
from ...presenting.words import N_
from ..common.site import Label, Notice
from ..common.visit import Visit
from ..common.work import audit_document

ROWS_PER_RULE = 50


def _scope(visit: Visit) -> dict[str, str | None]:
    return {key: visit.query.get(key, "").strip() or None for key in ("family", "model")}


def _run(visit: Visit) -> Callable[[], Audit]:
    scope = _scope(visit)
    return partial(audit, family=scope["family"], model=scope["model"], db=visit.site.db)


def show(visit: Visit, refusal: str | None = None) -> Response:
    scope = _scope(visit)
    subject = scope["model"] or scope["family"] or ""
    job = visit.job_of_page((scope, visit.site.stamp()), _run(visit), N_("Audit"), subject)
    by_rule = groupby(job.result.findings if job.result else (), key=lambda finding: finding.rule)
    return visit.page(
        "audit.html",
        422 if refusal else 200,
        job=job,
        groups=[(RULES[name], list(findings)) for name, findings in by_rule],
        rows_per_rule=ROWS_PER_RULE,
        families=visit.site.choices()["family"],
        refusal=refusal,
    )


def submit(visit: Visit) -> Response:
    site, form, scope = visit.site, visit.form, _scope(visit)
    if visit.action == "report":
        lang, suffix = visit.document_format(".pdf", ".html")
        subject = scope["model"] or scope["family"] or ""
        path = site.new_folder() / file_name(subject or "catalog", "audit", lang, suffix)
        output = prepare_output(path, lang, company=site.company, templates=site.templates)
        label = Label(N_("Audit report"), subject, view="download.html", back=visit.here)
        return visit.start_job(path, partial(audit_document, _run(visit), output), label)
    try:
        if visit.action == "withdraw":
            done = unwaive(form.get("finding", ""), db=site.db).waivers[0]
            told = Message("The waiver of {rule} for {model} is withdrawn.", rule=done.rule, model=done.model)
        else:
            finding, reason = form.get("finding", ""), form.get("reason", "")
            done = waive(finding, reason, model=form.get("model"), db=site.db).waivers[0]
            told = Message("The finding of {rule} for {model} is waived.", rule=done.rule, model=done.model)
    except BAD_INPUT as error:
        return show(visit, str(error))
    return visit.redirect(visit.here, Notice(told, place=f"{form.get('place', '')} rule-{done.rule}"))
