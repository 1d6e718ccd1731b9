resource "aws_athena_named_query" "totals" {
  query = <<-SQL
    SELECT o.id, o.totl FROM shop.orders o
  SQL
}
