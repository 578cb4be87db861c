<!-- Rate tables and lists of sites are read as text only, which keeps the readers of workbooks and Parquet out of the library. -->
<linker>
  <assembly fullname="CellMatch.Formats">
    <type fullname="CellMatch.Formats.Tables.RowSource">
      <method signature="System.Boolean IsBinary(System.String)" body="stub" value="false" />
    </type>
  </assembly>
</linker>
