"""Controls, charts, tables and exports, as plain functions of declarations and results."""
