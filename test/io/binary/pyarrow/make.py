"""Writes the files in this folder with pyarrow, for the features that no JavaScript writer has."""
import datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq

table = pa.table({
    'n': pa.array([1, None, -(2**63)] * 20, pa.int64()),
    's': pa.array(['żółw', None, 'a text of more than twelve bytes'] * 20),
    'd': pa.array([Decimal('-1.25'), None, Decimal('12345678901234567890.01')] * 20, pa.decimal128(22, 2)),
    't': pa.array([datetime.datetime(1969, 12, 31, 23, 59, 59, 999999), None, datetime.datetime(9999, 1, 1)] * 20),
    'l': pa.array([[1, None], None, []] * 20, pa.list_(pa.int32())),
})

pq.write_table(table, 'int96.parquet', use_deprecated_int96_timestamps=True, store_schema=False)
pq.write_table(table, 'small-pages.parquet', data_page_version='2.0', data_page_size=1, write_batch_size=7,
               dictionary_pagesize_limit=1, write_statistics=False, store_schema=False)
pq.write_table(table, 'encodings.parquet', use_dictionary=False, store_schema=False, column_encoding={
    'n': 'BYTE_STREAM_SPLIT', 's': 'DELTA_BYTE_ARRAY', 'd': 'DELTA_BYTE_ARRAY', 't': 'DELTA_BINARY_PACKED'})
pq.write_table(table, 'checksums.parquet', compression='none', write_page_checksum=True, write_statistics=False,
               store_schema=False)


def write_arrow(name, content, compression=None):
    with pa.ipc.new_file(name, content.schema, options=pa.ipc.IpcWriteOptions(compression=compression)) as writer:
        writer.write_table(content, max_chunksize=25)


write_arrow('lz4.arrow', table, 'lz4')
write_arrow('zstd.arrow', table, 'zstd')
views = table.set_column(1, 's', table['s'].cast(pa.string_view()))
views = views.set_column(4, 'l', pa.array(table['l'].to_pylist(), pa.list_view(pa.int32())))
views = views.set_column(0, 'n', pa.RunEndEncodedArray.from_arrays(list(range(1, 61)), table['n'].chunk(0)))
write_arrow('views.arrow', views)
