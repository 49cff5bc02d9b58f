# Runs the study in config.yaml:
#
#     snakemake --cores 2
#     snakemake --profile workflow/profiles/slurm
#
# `snakemake --list-rules` describes the rules. They are in workflow/rules/, beside the
# file that `uep.snakefile()` names. Any result is a target, and can be the input of a
# rule that you add here.

import uep


include: uep.snakefile()


rule study:
    """Every result of the study. Add the outputs of your own rules here."""
    default_target: True
    input:
        rules.all.input,
