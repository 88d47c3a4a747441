#!/bin/bash
# One shard of a sweep for each task of a job array, however its tasks are numbered. Submit it from a folder that all
# nodes share, and merge when all have ended:
#   sbatch --array=1-8 sweep.sbatch GRAPH --vary NODE.PARAM=A,B,C ...
#   porosheet merge sweep-*.csv --out table.csv
# The merge names any shard that is missing. Submit that again by its number, and it resumes from the cache:
#   SHARDS=8 sbatch --array=5 sweep.sbatch ...
#SBATCH --job-name=porosheet-sweep
#SBATCH --array=1-4
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --time=01:00:00
set -euo pipefail

# Slurm does not tell a task its place in an array with gaps, so each takes the first number that is free. Making a
# link is atomic, on NFS too, and a task that is queued again finds its own.
claim_shard() {
  local claims=".sweep-shards/$SLURM_ARRAY_JOB_ID-$SLURM_ARRAY_TASK_MIN-$SLURM_ARRAY_TASK_MAX-$shards" task="task-$SLURM_ARRAY_TASK_ID" n
  mkdir -p "$claims"
  for ((n = 1; n <= shards; n++)); do
    if ln -s "$task" "$claims/$n" 2> /dev/null || [[ $(readlink "$claims/$n") == "$task" ]]; then
      echo "$n"
      return
    fi
  done
  echo "error: No shard could be claimed in $claims. Submit an array without gaps, such as 1-$shards." >&2
  return 1
}

shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
if [[ -n ${SHARDS:-} ]]; then
  shard=$SLURM_ARRAY_TASK_ID
elif ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 == shards)); then
  shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
else
  shard=$(claim_shard)
fi

porosheet sweep "$@" \
  --shard "$shard/$shards" \
  --threads "$SLURM_CPUS_PER_TASK" \
  --cache-dir "$SLURM_SUBMIT_DIR/porosheet-cache" \
  --out "sweep-$shard.csv"
