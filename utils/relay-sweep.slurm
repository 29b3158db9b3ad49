#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Runs a sweep on a Slurm cluster. As a job array, each task carries out one shard; as a plain job,
# it merges them. Give both the same flags:
#
#   sweep=("$(./ns3 where relay-sweep)" --sources=5:25:5 --simulate=true --output=results)
#   job=$(sbatch --parsable --array=1-8 utils/relay-sweep.slurm "${sweep[@]}")
#   sbatch --dependency="afterany:$job" utils/relay-sweep.slurm "${sweep[@]}"
#
#SBATCH --job-name=relay-sweep
#SBATCH --ntasks=1
set -euo pipefail

if [[ ! -x ${1:-} ]]; then
    echo "The first argument must be the program, which ./ns3 where relay-sweep prints." >&2
    exit 2
fi
if [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    exec "$@" --merge=true
fi
first=${SLURM_ARRAY_TASK_MIN:?}
if ((SLURM_ARRAY_TASK_MAX - first + 1 != SLURM_ARRAY_TASK_COUNT)); then
    echo "Submit a whole range, such as --array=1-8. Finished runs are not repeated." >&2
    exit 2
fi
exec "$1" --jobs="${SLURM_CPUS_PER_TASK:-1}" "${@:2}" \
    --shard="$((SLURM_ARRAY_TASK_ID - first + 1))/$SLURM_ARRAY_TASK_COUNT"
