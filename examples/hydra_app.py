"""deblend-bench inside a Hydra application of your own, under any of Hydra's launchers and sweepers.

python hydra_app.py data=linear method.rank=3 seeds=3
python hydra_app.py -m hydra/launcher=joblib data=linear method.rank=2,3,4 scenario.ratio=2,3
python hydra_app.py -m hydra/sweeper=optuna hydra.sweeper.direction=maximize "method.rank=range(1,9)"
deblend-bench report all=true
"""

import sys

import hydra
from omegaconf import DictConfig

import bench

IS_HYDRA_1_3 = hydra.__version__.startswith("1.3.")
if IS_HYDRA_1_3 and sys.version_info >= (3, 14):
    sys.exit("Hydra 1.3 cannot start an application on Python 3.14 or later; use Python 3.13, or Hydra 1.4")

bench.register_configs()


# Hydra 1.3 warns without version_base, and later versions warn with it.
@hydra.main(config_path="pkg://conf", config_name="config", **({"version_base": None} if IS_HYDRA_1_3 else {}))
def main(config: DictConfig) -> float:
    """Run this job's trials, and give their mean quality for a sweeper to maximise."""
    return float(bench.run(config).trials.q_db.mean())


if __name__ == "__main__":
    main()
