<?xml version="1.0"?><w:document><w:body><w:p><w:r><w:t>P</w:t></w:r><w:del><w:delText>T</w:delText></w:del><w:r><w:t>F</w:t><w:tab/><w:t>2</w:t><w:br/></w:r></w:p><w:p/></w:body></w:document>
