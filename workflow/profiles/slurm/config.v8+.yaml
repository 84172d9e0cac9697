# For Snakemake 8.5 and later, with snakemake-executor-plugin-slurm. Add your site's slurm_account and slurm_partition.
executor: slurm
jobs: 200
default-resources:
  mem_mb: 4000
  # With a unit, since some versions read a bare number as seconds.
  runtime: 4h
retries: 2
rerun-incomplete: true
latency-wait: 60
