from polypack._native.live_portable import LiveKernel as LiveKernel
