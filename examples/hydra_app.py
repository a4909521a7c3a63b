"""deblend-bench inside a Hydra application of your own, under any of Hydra's launchers and sweepers.

python hydra_app.py data=linear method.rank=3 seeds=3
python hydra_app.py -m hydra/launcher=joblib data=linear method.rank=2,3,4 scenario.ratio=2,3
python hydra_app.py -m hydra/sweeper=optuna hydra.sweeper.direction=maximize 'method.rank=range(1,9)'
deblend-bench report all=true
"""

import hydra
from omegaconf import DictConfig

import bench

bench.register_configs()


@hydra.main(config_path="pkg://conf", config_name="config", version_base=None)
def main(config: DictConfig) -> float:
    """Run this job's trials, and give their mean quality for a sweeper to maximise."""
    return float(bench.run(config).trials.q_db.mean())


if __name__ == "__main__":
    main()
