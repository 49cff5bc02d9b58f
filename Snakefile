# Each stage has a rule file. A stage runs only if a sweep of the config asks for it.
#
#   designed codes:  design -> gains -> curves, verify, price, simulate
#   given codes:     given -> price, simulate
#   a medium:        schemes -> simulate -> verdicts
#   and last:        *.parquet -> tables, figures, report


include: "workflow/rules/common.smk"
include: "workflow/rules/design.smk"
include: "workflow/rules/gains.smk"
include: "workflow/rules/curves.smk"
include: "workflow/rules/verify.smk"
include: "workflow/rules/given.smk"
include: "workflow/rules/price.smk"
include: "workflow/rules/schemes.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/verdicts.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"


rule all:
    """Every parquet file that the config asks for, the tables, the figures and the report."""
    input:
        gains_stage.results,
        curves_stage.results,
        verify_stage.results,
        given_stage.results,
        price_stage.results,
        simulate_stage.results,
        verdicts_stage.results,
        tables_stage.results,
        figures_stage.results,
        report_stage.results,
