// Go takes its random numbers from bcryptprimitives.dll, which Wine 8.0 lacks. This stands in for it in the tests.
int SystemFunction036(void *buffer, unsigned long size); // RtlGenRandom, in advapi32.dll

int ProcessPrng(void *buffer, unsigned long long size) { return SystemFunction036(buffer, (unsigned long)size) & 0xff; }
