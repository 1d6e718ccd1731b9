import pyathena

cursor = pyathena.connect().cursor()
cursor.execute("SELECT o.id, o.totl FROM shop.orders o")
cursor.fetchall()
