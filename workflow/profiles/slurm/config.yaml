# For Snakemake 7.19 and later 7; newer versions read config.v8+.yaml instead. Add your site's slurm_account and slurm_partition to the resources.
slurm: true
jobs: 200
default-resources: [mem_mb=4000, runtime=240]
restart-times: 2
rerun-incomplete: true
latency-wait: 60
