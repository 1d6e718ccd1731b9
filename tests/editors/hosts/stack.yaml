Resources:
  Totals:
    Type: AWS::Athena::NamedQuery
    Properties:
      QueryString: |
        SELECT o.id, o.totl FROM shop.orders o
