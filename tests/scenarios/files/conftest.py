import numpy as np
import pytest
import segyio


@pytest.fixture(scope="session")
def save_traces():
    """Write traces through segyio, as SU if the name ends so. Header fields go by their SU names."""

    def save(path, traces, *, code=5, endian="big", interval=4000, order=None, **fields):
        spec = segyio.spec()
        spec.format, spec.endian, spec.tracecount, spec.samples = code, endian, len(traces), range(traces.shape[1])
        fields = {"ns": traces.shape[1], "dt": interval} | fields
        columns = {getattr(segyio.su, name): np.broadcast_to(value, len(traces)) for name, value in fields.items()}
        with segyio.create(str(path), spec) as file:
            file.bin.update(hdt=interval)
            for place, trace in enumerate(range(len(traces)) if order is None else order):
                file.header[place] = {byte: int(values[trace]) for byte, values in columns.items()}
                file.trace[place] = traces[trace].astype(file.dtype)
        if path.suffix.lower() == ".su":
            path.write_bytes(path.read_bytes()[3600:])
        return path

    return save
