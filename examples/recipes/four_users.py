import numpy as np

from associate import associate

# Received power in dBm, users by cells. NaN is a cell that is not heard.
received = np.array([[-60, -85, -90],
                     [-70, -72, np.nan],
                     [-88, -62, -84],
                     [np.nan, -86, -65]])
result = associate(received, unit="dbm", noise_dbm=-95, threshold_db=10)
print(f"{result['status']}: {result['served']} served")
for user, cell, sinr in zip(result["user_index"], result["cell_index"], result["sinr_db"]):
    print(f"user {user} on cell {cell} at {sinr:.1f} dB")
