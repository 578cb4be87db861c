% Received power in dBm, users by cells. NaN is a cell that is not heard.
received = [-60 -85 -90
            -70 -72 NaN
            -88 -62 -84
            NaN -86 -65];
result = associate(received, '--unit dbm --noise-dbm -95 --threshold-db 10');
fprintf('%s: %d served\n', result.status, result.served);
fprintf('user %d on cell %d at %.1f dB\n', [result.user_index result.cell_index result.sinr_db]');
